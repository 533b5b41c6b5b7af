// M(t) = F(t) + the integral of F(t - x) dM(x), by the midpoint rule on even steps (Xie 1989). The error is a
// sum of powers of the step, which several grids remove in turn. If F rises as t^b at first, the powers are 2
// and 1 + k b.
#include "inference/prediction/renewal.hpp"

#include <algorithm>
#include <numeric>

#include "inference/limit_notes.hpp"
#include "inference/prediction/counts.hpp"
#include "inference/prediction/narrow_renewals.hpp"
#include "models/properties/moments.hpp"
#include "numerics/scalar.hpp"
#include "numerics/simd/dispatch.hpp"
#include "numerics/text.hpp"
#include "pywb/errors.hpp"

namespace pywb::core {
namespace {

// The coarsest grid has this many steps across the middle half of the lives, within these bounds in all.
constexpr double steps_across = 4, fewest_steps = 128, most_steps = 2048;
constexpr std::size_t grids = 4;
constexpr double worst_error = 1e-3;
// The draws only place limits, so each has one grid of at least this many steps.
constexpr std::size_t steps_for_draws = 256, most_draws = 400;
// With more renewals than this at one position, their number is taken as normal.
constexpr double many_renewals = 100;

double steps_for(const Model& life, double t) {
  const double failing = life(Function::cdf, infinity), dead = life(Function::cdf, 0);
  const auto age = [&](double share) { return life(Function::ppf, dead + share * (failing - dead)); };
  return std::max(std::ceil(steps_across * t / (age(0.75) - age(0.25))), fewest_steps);
}

// F at whole steps, and at the middles of the steps from the last to the first.
struct Grid {
  Grid(const Model& life, double end, std::size_t steps) : whole(steps + 1), middles(steps) {
    Vector ages(steps + 1);
    for (std::size_t i = 0; i <= steps; ++i) ages[i] = end * double(i) / double(steps);
    life.evaluate(Function::cdf, ages.data(), steps + 1, whole.data(), 1);
    for (std::size_t i = 0; i < steps; ++i) ages[i] = end * (double(steps - i) - 0.5) / double(steps);
    life.evaluate(Function::cdf, ages.data(), steps, middles.data(), 1);
  }

  // The integral of F(t - x) dG(x) at step i, from G's value at 0 and its rises over the first `count` steps.
  double integral(std::size_t i, double at_zero, const Vector& rises, std::size_t count) const {
    double sum = whole[i] * at_zero;
    const double* const column = middles.data() + (middles.size() - i);
    simd::kernels().cross_products(rises.data(), &column, 1, count, &sum);
    return sum;
  }

  Vector whole, middles;
};

Vector error_powers(const Model& life, double step) {
  const Probe early = life.probe(step, -10);
  const double start = std::exp(early.log_hazard - early.level - 10) * step;
  Vector powers{2, 4, 6};
  // Powers that are nearly equal are removed together.
  constexpr double apart = 0.02;
  for (double extra : {start, 2 * start, 1 + start, 3 * start}) {
    const bool is_new =
        std::none_of(powers.begin(), powers.end(), [&](double p) { return std::abs(p - 1 - extra) < apart; });
    if (is_new && start > apart && life(Function::cdf, 0) == 0) powers.push_back(1 + extra);
  }
  std::sort(powers.begin(), powers.end());
  return powers;
}

double by_extrapolation(const Model& life, double t, double steps) {
  const Vector powers = error_powers(life, t / steps);
  Vector values;
  for (std::size_t g = 0; g < grids; ++g)
    values.push_back(renewal_curve(life, t, std::size_t(steps) << g).back());
  for (std::size_t round = 0; round + 1 < grids; ++round) {
    const double factor = std::exp2(powers[round]) - 1;
    for (std::size_t g = 0; g + round + 1 < grids; ++g)
      values[g] = values[g + 1] + (values[g + 1] - values[g]) / factor;
  }
  if (!(std::abs(values[0] - values[1]) <= worst_error * values[0]))
    throw ConvergenceError(
        "the renewals by " + rounded_text(t, 6) + " could not be computed accurately, since " +
        (narrowest_width(life) < infinity
             ? "some of the lives lie within a very narrow range while others lie far outside it."
             : "the lives vary too widely."));
  return values[0];
}

// The line that the renewal function approaches. NaN if the variance is infinite.
double asymptote(const Model& life, double t) {
  const double mean = moment(life, 1), second = moment(life, 2);
  return second < infinity ? t / mean + second / (2 * mean * mean) - 1 : not_a_number;
}

// The chance of k or more renewals is the distribution of the sum of k lives, at t.
Vector chances_of_at_least(const Model& life, double t, std::size_t steps) {
  constexpr double negligible = 1e-14;
  const Grid grid(life, t, steps);
  Vector at_least{1}, sum = grid.whole, rises(steps);
  while (sum.back() > negligible) {
    check_interrupt();
    at_least.push_back(sum.back());
    std::transform(sum.begin() + 1, sum.end(), sum.begin(), rises.begin(), std::minus<>());
    const double at_zero = sum[0];
    for (std::size_t i = 0; i <= steps; ++i) sum[i] = grid.integral(i, at_zero, rises, i);
  }
  return at_least;
}

// For a life with a steep mode that so many steps cannot resolve. Nothing for any other.
std::optional<CountTable> between_the_steps(const Model& life, double t, double steps) {
  const double width = narrowest_width(life);
  if (width == infinity || (steps <= most_steps && t / steps <= width) || is_past_the_waves(life, t))
    return {};
  return narrow_renewals(life, t, width);
}

// The number of renewals at one position, from the distributions of sums of lives on two grids.
CountTable on_grids(const Model& life, double t, std::size_t steps) {
  Vector coarse = chances_of_at_least(life, t, steps), at_least = chances_of_at_least(life, t, 2 * steps);
  coarse.resize(at_least.size());
  const double factor = std::exp2(error_powers(life, t / double(steps))[0]) - 1;
  for (std::size_t k = 0; k < at_least.size(); ++k) at_least[k] += (at_least[k] - coarse[k]) / factor;
  at_least.push_back(0);
  CountTable one{0, {}};
  for (std::size_t k = 0; k + 1 < at_least.size(); ++k)
    one.chances.push_back(std::max(at_least[k] - at_least[k + 1], 0.0));
  return one;
}

// The same after many lives, when it is nearly normal (Smith 1959).
Cumulants in_the_long_run(const Model& life, double t, bool is_draw) {
  const double mean = moment(life, 1), spread = variance(life) / (mean * mean), lives = t / mean;
  if (!(spread < infinity))
    throw ConvergenceError(
        "the spares for so long a time cannot be found, since the life has no finite variance.");
  Cumulants found{is_draw && spread <= 1 ? asymptote(life, t) : renewal_function(life, t), spread * lives, 0};
  // The further terms are small beside the first only if the life has no long tail.
  const double third = spread <= 1 ? skewness(life) * std::pow(spread, 1.5) : not_a_number;
  if (!(std::abs(third) <= 2)) return found;
  found.variance += 1.0 / 12 + 1.25 * spread * spread - 2 * third / 3;
  found.third = (3 * spread * spread - third) * lives;
  return found;
}

void add_nearly_normal(CountMixture& mixture, const Cumulants& total) {
  if (total.variance > large_variance) return mixture.add(total);
  // Rounding to whole numbers adds a twelfth to the variance.
  const double deviation = std::sqrt(std::max(total.variance - 1.0 / 12, total.variance / 2));
  const auto at_most = [&](double count) {
    const double z = (count + 0.5 - total.mean) / deviation;
    return normal_cdf(z - total.third / (6 * total.variance * deviation) * (z * z - 1));
  };
  CountTable table{std::max(std::floor(total.mean - 8 * deviation), 0.0), {}};
  for (double k = table.first; k < total.mean + 8 * deviation + 1; ++k)
    table.chances.push_back(std::max(at_most(k) - at_most(k - 1), 0.0));
  mixture.add(table);
}

void add_total(CountMixture& mixture, const Model& life, double t, double units, bool is_draw) {
  const double needed = steps_for(life, t);
  const bool fits_a_grid = needed <= most_steps && !(t > many_renewals * moment(life, 1));
  std::optional<CountTable> one = is_draw && fits_a_grid ? std::nullopt : between_the_steps(life, t, needed);
  if (!one && fits_a_grid) one = on_grids(life, t, std::size_t(is_draw ? needed : 4 * needed));
  const Cumulants own = one ? one->cumulants() : in_the_long_run(life, t, is_draw);
  constexpr double too_wide = 1e4;
  if (!one || units * own.variance > too_wide)
    return add_nearly_normal(mixture, {units * own.mean, units * own.variance, units * own.third});
  CountTable total;
  for (double left = units; left > 0; left = std::floor(left / 2)) {
    if (std::fmod(left, 2) == 1) total = sum_of_counts(total, *one);
    if (left > 1) one = sum_of_counts(*one, *one);
  }
  mixture.add(total);
}

// To about 1e-3, which is enough for one of many draws.
double rough_renewals(const Model& life, double t) {
  const double needed = steps_for(life, t);
  if (needed <= most_steps)
    return renewal_curve(life, t, std::max(std::size_t(needed), steps_for_draws)).back();
  if (const std::optional<CountTable> count = between_the_steps(life, t, needed))
    return count->cumulants().mean;
  const double line = asymptote(life, t);
  return line < 2 * t / moment(life, 1) ? line : renewal_curve(life, t, std::size_t(most_steps)).back();
}

void require_time(double t) {
  if (!(t >= 0 && t < infinity))
    throw std::invalid_argument("t is " + exact_text(t) + ", but it must be finite and not negative.");
}

}  // namespace

void require_renewable(const Model& life) {
  constexpr double negligible = 1e-6;
  if (life.family().traits().discrete || life(Function::cdf, -smallest_normal) > negligible)
    throw std::invalid_argument("maintenance needs a continuous life that cannot be negative, and this " +
                                life.family().name() + " is not one.");
}

Vector renewal_curve(const Model& life, double end, std::size_t steps) {
  const Grid grid(life, end, steps);
  Vector curve{grid.whole[0] / (1 - grid.whole[0])}, rises(steps);
  for (std::size_t i = 1; i <= steps; ++i) {
    check_interrupt_at(i * 256 + 255);
    rises[i - 1] =
        (grid.whole[i] + grid.integral(i, curve[0], rises, i - 1) - curve.back()) / (1 - grid.middles.back());
    curve.push_back(curve.back() + rises[i - 1]);
  }
  return curve;
}

double renewal_function(const Model& life, double t) {
  require_time(t);
  if (t == 0) return 1 / life(Function::sf, 0) - 1;
  const double steps = steps_for(life, t);
  if (const std::optional<CountTable> count = between_the_steps(life, t, steps))
    return count->cumulants().mean;
  if (steps <= most_steps) return by_extrapolation(life, t, steps);
  if (narrowest_width(life) < infinity && is_past_the_waves(life, t)) return asymptote(life, t);
  // The line serves if the function has already met it at the furthest time that the grids reach.
  const double reach = t * most_steps / steps;
  if (std::abs(by_extrapolation(life, reach, most_steps) / asymptote(life, reach) - 1) < worst_error / 10)
    return asymptote(life, t);
  return by_extrapolation(life, t, most_steps);
}

std::array<double, 3> limits_and_median(Vector& values, double level) {
  std::sort(values.begin(), values.end());
  const auto at = [&](double share) {
    return values[std::min(std::size_t(share * double(values.size())), values.size() - 1)];
  };
  return {at((1 - level) / 2), at((1 + level) / 2), at(0.5)};
}

Intervals renewals(const UncertainLife& life, const Vector& times, double level) {
  require_level(level);
  require_renewable(life.typical());
  const std::vector<Model> draws = life.draws.empty() ? life.draws : life.some_draws(most_draws);
  Intervals found{{}, {}, {}, {}, life.warnings, life.remarks};
  for (double t : times) {
    require_time(t);
    Vector values(draws.size());
    parallel_for(draws.size(), all_workers, most_draws / 4,
                 [&](std::size_t d) { values[d] = rough_renewals(draws[d], t); });
    auto [lower, upper, value] = draws.empty() ? std::array{not_a_number, not_a_number, not_a_number}
                                               : limits_and_median(values, level);
    if (life.estimate) {
      // The rough values share nearly the same error, which would show where the limits are narrow.
      value = renewal_function(*life.estimate, t);
      const double ratio = draws.empty() || !(value > 0) ? 1 : value / rough_renewals(*life.estimate, t);
      lower *= ratio;
      upper *= ratio;
    }
    found.value.push_back(value);
    found.lower.push_back(lower);
    found.upper.push_back(upper);
    if (const auto note = note_if_outside("the renewals by " + rounded_text(t, 6), value, lower, upper))
      found.remarks.push_back(*note);
  }
  return found;
}

double spares(const UncertainLife& life, double t, double units, double level) {
  require_level(level);
  require_time(t);
  require_renewable(life.typical());
  CountMixture mixture;
  for (const Model& draw : life.some_draws(most_draws))
    add_total(mixture, draw, t, units, !life.draws.empty());
  return mixture.quantile(level);
}

}  // namespace pywb::core

// M(t) = F(t) + the integral of F(t - x) dM(x), by the midpoint rule on even steps (Xie 1989). The error is a
// sum of powers of the step, which several grids remove in turn. If F rises as t^b at first, the powers are 2
// and 1 + k b.
#include "inference/prediction/renewal.hpp"

#include <algorithm>
#include <numeric>

#include "inference/limit_notes.hpp"
#include "inference/prediction/narrow_renewals.hpp"
#include "inference/prediction/renewal_grid.hpp"
#include "models/properties/moments.hpp"
#include "numerics/scalar.hpp"
#include "numerics/text.hpp"
#include "pywb/errors.hpp"

namespace pywb::core {
namespace {

constexpr std::size_t grids = 4;
constexpr double worst_error = 1e-3;
// The draws only place limits, so each has one grid of at least this many steps.
constexpr std::size_t steps_for_draws = 256, most_draws = 400;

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

}  // namespace

void require_renewable(const Model& life) {
  constexpr double negligible = 1e-6;
  if (life.family().traits().discrete || life(Function::cdf, -smallest_normal) > negligible)
    throw std::invalid_argument("maintenance needs a continuous life that cannot be negative, and this " +
                                life.family().name() + " is not one.");
}

Vector renewal_curve(const Model& life, double end, std::size_t steps) {
  const RenewalGrid grid(life, end, steps);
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

}  // namespace pywb::core

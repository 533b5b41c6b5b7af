// The spares that some positions use up: the sum of their numbers of renewals. A position whose unit has aged
// first waits for that unit's remaining life, and then renews as a new one does.
#include <algorithm>
#include <numeric>

#include "inference/prediction/cohorts.hpp"
#include "inference/prediction/renewal.hpp"
#include "inference/prediction/renewal_grid.hpp"
#include "models/properties/moments.hpp"
#include "numerics/scalar.hpp"
#include "pywb/errors.hpp"

namespace pywb::core {
namespace {

constexpr std::size_t most_draws = 400;
// With more renewals than this at one position, their number is taken as normal.
constexpr double many_renewals = 100;
// The ages of a fleet are taken in so many groups: for a life that is known, and for each of many draws.
constexpr double groups_for_known = 1000, groups_for_draws = 100;
// Where no grid reaches, the remaining life is taken at so many of its quantiles.
constexpr std::size_t remaining_lives = 64;
constexpr double negligible = 1e-14;

// The chance of k or more renewals is the distribution of the sum of k lives. It has one at each step for
// each k from 1, for as long as they matter.
std::vector<Vector> sums_of_lives(const Model& life, double t, std::size_t steps) {
  const RenewalGrid grid(life, t, steps);
  std::vector<Vector> all;
  // The next sum is the last, less those of its rises that the further life outlasts. Only the rises that
  // matter are taken, and only as far on as a life can last, so a long horizon costs little more for each sum
  // than a short one.
  Vector sum = grid.whole, rises(steps), outlasting;
  for (auto middle = grid.middles.rbegin(); middle < grid.middles.rend() && 1 - *middle > epsilon; ++middle)
    outlasting.push_back(*middle - 1);
  while (sum.back() > negligible) {
    check_interrupt();
    all.push_back(sum);
    std::transform(sum.begin() + 1, sum.end(), sum.begin(), rises.begin(), std::minus<>());
    const auto matters = [](double rise) { return std::abs(rise) > epsilon * negligible; };
    const auto first = std::size_t(std::find_if(rises.begin(), rises.end(), matters) - rises.begin());
    std::size_t end = steps;
    while (end > first && std::abs(rises[end - 1]) <= 4 * epsilon * sum[end]) --end;
    const double at_zero = sum[0];
    for (std::size_t i = 0; at_zero > 0 && i <= steps; ++i) sum[i] -= at_zero * (1 - grid.whole[i]);
    for (std::size_t lag = 0; lag < outlasting.size() && first + lag < steps && first < end; ++lag)
      simd::kernels().add_multiple(outlasting[lag], &rises[first], std::min(end, steps - lag) - first,
                                   &sum[first + lag + 1]);
  }
  return all;
}

// The chances of at least 0, 1, 2 and more renewals, for a new unit or for one of this age.
Vector chances_of_at_least(const Model& life, double t, std::size_t steps, const std::vector<Vector>& sums,
                           std::optional<double> age) {
  Vector at_least{1};
  if (!age) {
    for (const Vector& sum : sums) at_least.push_back(sum.back());
    return at_least;
  }
  Vector ages(steps + 1), failed(steps + 1);
  for (std::size_t i = 0; i <= steps; ++i) ages[i] = *age + t * double(i) / double(steps);
  life.evaluate(Function::cumhazard, ages.data(), steps + 1, failed.data(), 1);
  const double reached = failed[0];
  for (double& own : failed) own = reached < infinity ? reached - own : -infinity;
  simd::kernels().expm1(failed.data(), steps + 1, failed.data());
  at_least.push_back(-failed[steps]);
  for (const Vector& sum : sums) {
    double chance = -failed[0] * sum[steps];
    for (std::size_t i = 0; i < steps; ++i)
      chance += (failed[i] - failed[i + 1]) * (sum[steps - i] + sum[steps - i - 1]) / 2;
    at_least.push_back(chance);
  }
  return at_least;
}

CountTable from_at_least(const Vector& at_least) {
  CountTable one{0, {}};
  for (std::size_t k = 0; k < at_least.size(); ++k)
    one.chances.push_back(std::max(at_least[k] - (k + 1 < at_least.size() ? at_least[k + 1] : 0), 0.0));
  return one;
}

// The number of renewals at one position, from two grids.
class OnGrids {
 public:
  OnGrids(const Model& life, double t, std::size_t steps)
      : life_(life),
        t_(t),
        steps_(steps),
        coarse_(sums_of_lives(life, t, steps)),
        fine_(sums_of_lives(life, t, 2 * steps)),
        factor_(std::exp2(error_powers(life, t / double(steps))[0]) - 1) {}

  CountTable count(std::optional<double> age) const {
    Vector rough = chances_of_at_least(life_, t_, steps_, coarse_, age),
           at_least = chances_of_at_least(life_, t_, 2 * steps_, fine_, age);
    rough.resize(at_least.size());
    for (std::size_t k = 0; k < at_least.size(); ++k) at_least[k] += (at_least[k] - rough[k]) / factor_;
    return from_at_least(at_least);
  }

 private:
  const Model& life_;
  double t_;
  std::size_t steps_;
  std::vector<Vector> coarse_, fine_;
  double factor_;
};

// The number of renewals after many lives, when it is nearly normal (Smith 1959).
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

// The positions of one age, and the renewals of each: as a table, or else by their cumulants alone.
struct Positions {
  double units;
  std::optional<CountTable> table;
  Cumulants each = table ? table->cumulants() : Cumulants();
};

void add_total(CountMixture& mixture, const std::vector<Positions>& all, double too_wide) {
  Cumulants sum;
  for (const Positions& own : all)
    sum = {sum.mean + own.units * own.each.mean, sum.variance + own.units * own.each.variance,
           sum.third + own.units * own.each.third};
  if (!all[0].table || sum.variance > too_wide) return add_nearly_normal(mixture, sum);
  CountTable total;
  for (const Positions& own : all) {
    CountTable doubled = *own.table;
    for (double left = std::round(own.units); left > 0; left = std::floor(left / 2)) {
      if (std::fmod(left, 2) == 1) total = sum_of_counts(total, doubled);
      if (left > 1) doubled = sum_of_counts(doubled, doubled);
    }
  }
  mixture.add(total);
}

bool fits_a_grid(const Model& life, double t) {
  return steps_for(life, t) <= most_steps && !(t > many_renewals * moment(life, 1));
}

Positions new_positions(const Model& life, double t, double units, bool is_draw) {
  const double needed = steps_for(life, t);
  const bool has_grid = fits_a_grid(life, t);
  std::optional<CountTable> one = is_draw && has_grid ? std::nullopt : between_the_steps(life, t, needed);
  if (!one && has_grid) one = OnGrids(life, t, std::size_t(is_draw ? needed : 4 * needed)).count({});
  return one ? Positions{units, one} : Positions{units, {}, in_the_long_run(life, t, is_draw)};
}

// The time that is left after each of the unit's possible remaining lives. It is negative if the unit lasts.
Vector times_left(const Model& life, double t, double age) {
  const double reached = life(Function::cumhazard, age);
  Vector levels(remaining_lives), left(remaining_lives);
  for (std::size_t q = 0; q < remaining_lives; ++q)
    levels[q] = std::log(reached - std::log1p(-(double(q) + 0.5) / remaining_lives));
  life.ages(levels.data(), remaining_lives, left.data());
  for (double& end : left) end = t - std::max(end - age, 0.0);
  return left;
}

// For a life with no long tail, a sum of two or more is nearly normal.
CountTable by_normal_sums(const Model& life, const Vector& left, double deviation, double skew) {
  constexpr double most_deviations = 8;
  const double mean = moment(life, 1), share = 1.0 / remaining_lives;
  const auto lives_within = [&](double time, double z) {
    return std::max((time + z * deviation * std::sqrt(std::max(time / mean, 1.0))) / mean, 0.0);
  };
  const double first = std::floor(lives_within(left.back(), -most_deviations));
  Vector at_least{1};
  for (double k = first; k <= lives_within(left.front(), most_deviations) + 1; ++k) {
    double chance = 0;
    for (double time : left) {
      const double z =
          std::clamp((time - k * mean) / (deviation * std::sqrt(k)), -most_deviations, most_deviations);
      const double bend =
          std::clamp(skew / (6 * std::sqrt(k)) * (z * z - 1), -1 - std::abs(z) / 2, 1 + std::abs(z) / 2);
      chance += share * (k == 0 ? time >= 0 : k == 1 ? life(Function::cdf, time) : normal_cdf(z + bend));
    }
    at_least.push_back(std::min(chance, at_least.back()));
  }
  CountTable table = from_at_least(at_least);
  table.first = first;
  return table;
}

// Otherwise the cumulants of a new position are taken in proportion to the time that is left.
Cumulants by_shares_of_time(const Cumulants& of_new, const Vector& left, double t) {
  Cumulants found;
  double squares = 0;
  for (double time : left) {
    if (time < 0) continue;
    const double mean = 1 + of_new.mean * time / t;
    found.mean += mean / remaining_lives;
    squares += (of_new.variance * time / t + mean * mean) / remaining_lives;
  }
  found.variance = std::max(squares - found.mean * found.mean, 0.0);
  found.third = of_new.third * found.mean / (1 + of_new.mean);
  return found;
}

std::vector<Positions> aged_positions(const Model& life, double t, const Cohorts& cohorts, bool is_draw) {
  std::vector<Positions> all;
  if (fits_a_grid(life, t)) {
    const OnGrids grids(life, t, std::size_t(steps_for(life, t) * (is_draw ? 1 : 2)));
    for (const Cohort& cohort : cohorts) all.push_back({cohort.units, grids.count(cohort.age)});
    return all;
  }
  // The table of a count grows as its root, and with so many failures the age of the first unit hardly
  // matters.
  constexpr double most_tabulated = 1e4;
  const double deviation = standard_deviation(life), mean = moment(life, 1),
               skew = deviation <= mean && t <= most_tabulated * mean ? skewness(life) : not_a_number;
  const Cumulants of_new = std::isfinite(skew) ? Cumulants() : new_positions(life, t, 1, is_draw).each;
  for (const Cohort& cohort : cohorts) {
    check_interrupt();
    const Vector left = times_left(life, t, cohort.age);
    all.push_back(std::isfinite(skew) ? Positions{cohort.units, by_normal_sums(life, left, deviation, skew)}
                                      : Positions{cohort.units, {}, by_shares_of_time(of_new, left, t)});
  }
  return all;
}

template <class Make>
double spares_of(const UncertainLife& life, double t, double level, double too_wide, const Make& positions) {
  require_level(level);
  require_time(t);
  require_renewable(life.typical());
  const std::vector<Model> draws = life.some_draws(most_draws);
  std::vector<std::vector<Positions>> each(draws.size());
  parallel_for(draws.size(), all_workers, most_draws / 4,
               [&](std::size_t d) { each[d] = positions(draws[d]); });
  CountMixture mixture;
  for (const std::vector<Positions>& own : each) add_total(mixture, own, too_wide);
  return mixture.quantile(level);
}

}  // namespace

double spares(const UncertainLife& life, double t, double units, double level) {
  constexpr double too_wide = 1e4;
  return spares_of(life, t, level, too_wide, [&](const Model& draw) {
    return std::vector{new_positions(draw, t, units, !life.draws.empty())};
  });
}

double spares_for_fleet(const UncertainLife& life, double t, const Vector& ages, const Vector& units,
                        double level) {
  require_not_negative(ages, "fleet", "an age");
  require_not_negative(units, "fleet", "a number of units");
  Cohorts cohorts;
  for (std::size_t i = 0; i < ages.size(); ++i) {
    if (units.at(i) > 0) cohorts.push_back({ages[i], units[i]});
  }
  if (cohorts.empty()) throw std::invalid_argument("fleet has no units in service.");
  cohorts = grouped(cohorts, life.draws.empty() ? groups_for_known : groups_for_draws);
  return spares_of(life, t, level, large_variance,
                   [&](const Model& draw) { return aged_positions(draw, t, cohorts, !life.draws.empty()); });
}

}  // namespace pywb::core

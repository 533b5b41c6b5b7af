// A bathtub or a mixture can have several dips. So the cost rate is first drawn roughly over the whole life,
// each dip is then found accurately, and the best is held against running to failure.
#include "inference/prediction/replacement.hpp"

#include <algorithm>

#include "inference/prediction/renewal.hpp"
#include "models/properties/moments.hpp"
#include "models/properties/properties.hpp"
#include "numerics/minimum.hpp"
#include "numerics/scalar.hpp"
#include "numerics/text.hpp"

namespace pywb::core {
namespace {

constexpr double level_step = 0.05;  // In log H, between the ages of the rough curve.
constexpr std::size_t block_steps = 1024, most_dips = 5;
constexpr std::size_t most_draws = 400, draws_for_a_mean = 100;
// A plan that saves less than this share is no better than running to failure.
constexpr double least_saving = 1e-6;

struct Curve {
  Vector ages, rates;
};

double unplanned_rate(const Model& life, const Costs& costs) {
  return costs.failure *
         (costs.policy == Policy::minimal_repair ? life(Function::hazard, infinity) : 1 / moment(life, 1));
}

double rate_at(const Model& life, const Costs& costs, double age, bool roughly) {
  if (age == infinity) return unplanned_rate(life, costs);
  if (costs.policy == Policy::minimal_repair)
    return (costs.planned + costs.failure * life(Function::cumhazard, age)) / age;
  if (costs.policy == Policy::block)
    return (costs.planned + costs.failure * (roughly ? renewal_curve(life, age, block_steps / 8).back()
                                                     : renewal_function(life, age))) /
           age;
  double of_failures;
  partial_moment(life, 1, &age, 1, &of_failures);
  const double surviving = life(Function::sf, age);
  return (costs.planned * surviving + costs.failure * life(Function::cdf, age)) /
         (of_failures + age * surviving);
}

// Ages that are evenly spaced in log H, from well before a planned replacement could pay.
Vector ages_over(const Model& life, const Costs& costs) {
  const double ratio = log_ratio(costs.planned, costs.failure);
  const double last = costs.policy == Policy::minimal_repair ? std::max(ratio, 0.0) + 12 : 3.5;
  Vector levels;
  for (double level = std::min(ratio, 0.0) - 10; level < last; level += level_step) levels.push_back(level);
  // A life in which some units never fail nears its last level ever more slowly.
  if (const double top = life(Function::cumhazard, infinity); top < infinity) {
    for (double gap = 0; gap < 20; gap += 2 * level_step)
      levels.push_back(std::log(top) + log1mexp(gap + level_step));
    std::sort(levels.begin(), levels.end());
  }
  Vector ages(levels.size());
  life.ages(levels.data(), levels.size(), ages.data());
  // Just before a threshold nothing has failed yet, and the best age may be that one.
  if (life.support().lower > 0) ages.insert(ages.begin(), 0.99 * life.support().lower);
  ages.erase(std::remove_if(ages.begin(), ages.end(),
                            [](double age) { return !(age >= smallest_normal && age < infinity); }),
             ages.end());
  ages.erase(std::unique(ages.begin(), ages.end()), ages.end());
  return ages;
}

Curve rough_curve(const Model& life, const Costs& costs) {
  Curve curve{ages_over(life, costs), {}};
  const std::size_t count = curve.ages.size();
  if (count == 0) return curve;
  Vector cumulative(count);
  life.evaluate(Function::cumhazard, curve.ages.data(), count, cumulative.data(), 1);
  if (costs.policy == Policy::block) {
    // No later dip is deeper, since the renewals soon follow their line.
    const double end = std::min(4 * life(Function::ppf, 0.8), curve.ages.back()), step = end / block_steps;
    const Vector renewed = renewal_curve(life, end, block_steps);
    // So early, a second failure in one interval is rare, and H serves.
    const auto early =
        std::size_t(std::lower_bound(curve.ages.begin(), curve.ages.end(), 8 * step) - curve.ages.begin());
    curve.ages.resize(early);
    cumulative.resize(early);
    for (std::size_t i = 8; i <= block_steps; ++i) {
      curve.ages.push_back(step * double(i));
      cumulative.push_back(renewed[i]);
    }
  }
  double before = 0, surviving_before = life(Function::sf, 0), lived = 0;
  for (std::size_t k = 0; k < curve.ages.size(); ++k) {
    const double age = curve.ages[k], surviving = std::exp(-cumulative[k]);
    lived += (age - before) * (surviving + surviving_before) / 2;
    curve.rates.push_back(costs.policy == Policy::age
                              ? (costs.failure + (costs.planned - costs.failure) * surviving) / lived
                              : (costs.planned + costs.failure * cumulative[k]) / age);
    before = age;
    surviving_before = surviving;
  }
  return curve;
}

// The places of its dips, the deepest first.
std::vector<std::size_t> dips_of(const Vector& rates) {
  std::vector<std::size_t> dips;
  for (std::size_t k = 1; k + 1 < rates.size(); ++k) {
    if (rates[k] < rates[k - 1] && rates[k] <= rates[k + 1]) dips.push_back(k);
  }
  std::stable_sort(dips.begin(), dips.end(),
                   [&](std::size_t a, std::size_t b) { return rates[a] < rates[b]; });
  dips.resize(std::min(dips.size(), most_dips));
  return dips;
}

Replacement best_on(const Curve& curve, const std::function<double(double)>& rate, double unplanned,
                    bool roughly) {
  Replacement best{infinity, unplanned, unplanned};
  for (std::size_t k : dips_of(curve.rates)) {
    // The rough curve may put a dip some steps from its place.
    constexpr std::size_t margin = 4;
    const double low = curve.ages[k - std::min(k, margin)],
                 high = curve.ages[std::min(k + margin, curve.ages.size() - 1)];
    const Minimum dip = roughly
                            ? Minimum{0, rate(curve.ages[k])}
                            : minimum_between([&](double x) { return rate(curve.ages[k] * std::exp(x)); },
                                              log_ratio(low, curve.ages[k]), log_ratio(high, curve.ages[k]));
    if (dip.value < std::min(best.cost_rate, (1 - least_saving) * unplanned))
      best = {curve.ages[k] * std::exp(dip.x), dip.value, unplanned};
  }
  return best;
}

Replacement best_for(const Model& life, const Costs& costs, bool roughly) {
  return best_on(
      rough_curve(life, costs), [&](double age) { return rate_at(life, costs, age, roughly); },
      unplanned_rate(life, costs), roughly);
}

double mean_rate(const std::vector<Model>& draws, const Costs& costs, double age) {
  check_interrupt();
  double sum = 0;
  for (const Model& draw : draws) sum += rate_at(draw, costs, age, true);
  return sum / double(draws.size());
}

// The candidates are ages across the life of the draw whose median is the middle one.
Replacement best_on_average(const UncertainLife& life, const Costs& costs) {
  std::vector<Model> draws = life.some_draws(draws_for_a_mean);
  std::sort(draws.begin(), draws.end(),
            [](const Model& a, const Model& b) { return a(Function::ppf, 0.5) < b(Function::ppf, 0.5); });
  const Vector ages = ages_over(draws[draws.size() / 2], costs);
  const auto rate = [&](double age) { return mean_rate(draws, costs, age); };
  Curve curve;
  for (std::size_t k = 0; k < ages.size(); k += 4) {
    curve.ages.push_back(ages[k]);
    curve.rates.push_back(rate(ages[k]));
  }
  return best_on(curve, rate, rate(infinity), false);
}

}  // namespace

Replacement best_replacement(const UncertainLife& life, const Costs& costs, double level) {
  require_level(level);
  require_renewable(life.typical());
  for (double cost : {costs.planned, costs.failure}) {
    if (!(cost > 0 && cost < infinity))
      throw std::invalid_argument("a cost is " + exact_text(cost) + ", but it must be positive and finite.");
  }
  Replacement best = life.estimate ? best_for(*life.estimate, costs, false) : best_on_average(life, costs);
  if (life.draws.empty()) return best;
  const std::vector<Model> draws = life.some_draws(most_draws);
  Vector ages(draws.size()), rates(draws.size());
  parallel_for(draws.size(), all_workers, most_draws / 4, [&](std::size_t d) {
    ages[d] = best_for(draws[d], costs, true).age;
    rates[d] = rate_at(draws[d], costs, best.age, true);
  });
  const std::array<double, 3> of_ages = limits_and_median(ages, level),
                              of_rates = limits_and_median(rates, level);
  best.age_limits = {of_ages[0], of_ages[1]};
  best.cost_limits = {of_rates[0], of_rates[1]};
  return best;
}

Vector cost_rates(const UncertainLife& life, const Costs& costs, const Vector& ages) {
  const std::vector<Model> lives =
      life.estimate ? std::vector{*life.estimate} : life.some_draws(draws_for_a_mean);
  Vector rates;
  for (double age : ages)
    rates.push_back(lives.size() == 1 ? rate_at(lives[0], costs, age, false) : mean_rate(lives, costs, age));
  return rates;
}

}  // namespace pywb::core

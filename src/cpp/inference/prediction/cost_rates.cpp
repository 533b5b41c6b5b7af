// A bathtub or a mixture can have several dips. So the cost rate is first drawn roughly over the whole life,
// each dip is then found accurately, and the best is held against running to failure.
#include "inference/prediction/cost_rates.hpp"

#include <algorithm>

#include "inference/prediction/narrow_renewals.hpp"
#include "inference/prediction/renewal.hpp"
#include "models/properties/moments.hpp"
#include "models/properties/properties.hpp"
#include "numerics/minimum.hpp"
#include "numerics/scalar.hpp"

namespace pywb::core {
namespace {

constexpr double level_step = 0.05;  // In log H, between the ages of the rough curve.
constexpr std::size_t block_steps = 1024, most_dips = 5;
// The curve starts this much further down in log H, in long steps. The best H falls as the shape rises.
constexpr int early_levels = 36;
// A plan that saves less than this share is no better than running to failure.
constexpr double least_saving = 1e-6;

// Whether a second failure at one position by this age is too rare to matter.
bool is_before_renewals(const Model& life, double age) { return life(Function::cdf, age / 2) < 1e-12; }

CostCurve rough_curve(const Model& life, const Costs& costs) {
  CostCurve curve{ages_over(life, costs), {}};
  const std::size_t count = curve.ages.size();
  if (count == 0) return curve;
  Vector cumulative(count);
  life.evaluate(Function::cumhazard, curve.ages.data(), count, cumulative.data(), 1);
  if (costs.policy == Policy::block) {
    // No later dip is deeper, since the renewals soon follow their line.
    const double end = std::min(4 * life(Function::ppf, 0.8), curve.ages.back()), step = end / block_steps;
    const Vector renewed = renewal_curve(life, end, block_steps);
    // So early, a second failure in one interval is rare, and H serves.
    auto early =
        std::size_t(std::lower_bound(curve.ages.begin(), curve.ages.end(), 8 * step) - curve.ages.begin());
    // So does F, up to a first wave of failures that is too sharp for the even steps.
    const bool is_sharp = narrowest_width(life) < 8 * step;
    for (; is_sharp && early < count && is_before_renewals(life, curve.ages[early]); ++early)
      cumulative[early] = -std::expm1(-cumulative[early]);
    curve.ages.resize(early);
    cumulative.resize(early);
    for (std::size_t i = 8; i <= block_steps; ++i) {
      if (!curve.ages.empty() && step * double(i) <= curve.ages.back()) continue;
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

// The age near a dip at which the slope of the cost rate is 0, by false position. Nothing unless the slope
// changes its sign between the two ages.
std::optional<double> level_place(const Model& life, const Costs& costs, double low, double high) {
  constexpr int most_steps = 12;
  constexpr double tolerance = 1e-10;
  double a = 0, b = log_ratio(high, low);
  double at_a = cost_slope(life, costs, low), at_b = cost_slope(life, costs, high);
  if (!(at_a < 0 && at_b > 0 && std::isfinite(at_a + at_b))) return {};
  for (int step = 0; step < most_steps && std::abs(at_b) > tolerance; ++step) {
    const double next = (a * at_b - b * at_a) / (at_b - at_a),
                 there = cost_slope(life, costs, low * std::exp(next));
    if (there * at_b < 0) {
      a = b;
      at_a = at_b;
    } else {
      at_a *= there / at_b < 1 ? 1 - there / at_b : 0.5;  // Anderson and Bjorck's weight.
    }
    b = next;
    at_b = there;
  }
  return low * std::exp(b);
}

// `refine` gives the best plan near a dip, from its age and two ages around it.
Plan best_dip(const CostCurve& curve, double unplanned,
              const std::function<Plan(double, double, double)>& refine) {
  Plan best{infinity, unplanned};
  for (std::size_t k : dips_of(curve.rates)) {
    // The rough curve may put a dip some steps from its place.
    constexpr std::size_t margin = 4;
    const Plan dip = refine(curve.ages[k], curve.ages[k - std::min(k, margin)],
                            curve.ages[std::min(k + margin, curve.ages.size() - 1)]);
    if (dip.cost_rate < std::min(best.cost_rate, (1 - least_saving) * unplanned)) best = dip;
  }
  return best;
}

}  // namespace

double unplanned_rate(const Model& life, const Costs& costs) {
  return costs.failure *
         (costs.policy == Policy::minimal_repair ? life(Function::hazard, infinity) : 1 / moment(life, 1));
}

double cost_rate(const Model& life, const Costs& costs, double age, bool roughly) {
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

double cost_slope(const Model& life, const Costs& costs, double age) {
  if (costs.policy != Policy::block) {
    const double extra = costs.failure - (costs.policy == Policy::age ? costs.planned : 0);
    return std::log(extra / cost_rate(life, costs, age, true)) + life.probe(age).log_hazard;
  }
  // The rate of first failures is known exactly, and that of the later ones by a difference.
  const std::size_t steps = block_steps / 8;
  const double step = age / double(steps);
  const Vector renewed = renewal_curve(life, age, steps);
  const auto later = [&](std::size_t back) {
    return renewed[steps - back] - life(Function::cdf, age - step * double(back));
  };
  const double rise =
      is_before_renewals(life, age) ? 0 : (3 * later(0) - 4 * later(1) + later(2)) / (2 * step);
  return std::log(costs.failure * (life(Function::pdf, age) + std::max(rise, 0.0)) * age /
                  (costs.planned + costs.failure * renewed.back()));
}

Vector ages_over(const Model& life, const Costs& costs) {
  const double ratio = log_ratio(costs.planned, costs.failure);
  const double last = costs.policy == Policy::minimal_repair ? std::max(ratio, 0.0) + 12 : 3.5;
  Vector levels;
  for (int k = early_levels; k > 0; --k) levels.push_back(std::min(ratio, 0.0) - 10 - k);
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

Plan best_on(const CostCurve& curve, const std::function<double(double)>& rate, double unplanned) {
  return best_dip(curve, unplanned, [&](double age, double low, double high) {
    const Minimum dip = minimum_between([&](double x) { return rate(age * std::exp(x)); },
                                        log_ratio(low, age), log_ratio(high, age));
    return Plan{age * std::exp(dip.x), dip.value};
  });
}

Plan best_plan(const Model& life, const Costs& costs, bool roughly) {
  const CostCurve curve = rough_curve(life, costs);
  const double unplanned = unplanned_rate(life, costs);
  if (!roughly)
    return best_on(curve, [&](double age) { return cost_rate(life, costs, age, false); }, unplanned);
  return best_dip(curve, unplanned, [&](double age, double low, double high) {
    const double level = level_place(life, costs, low, high).value_or(age);
    return Plan{level, cost_rate(life, costs, level, true)};
  });
}

}  // namespace pywb::core

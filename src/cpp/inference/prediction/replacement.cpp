// For a fit, the limits on the best age do not come from draws. Beside the scale, that age is least near a
// Weibull shape of 2.5, so draws of the shape to either side both make it later, and their percentiles are
// too late. An age is ruled out only if the calibrated limits on the slope of the cost rate there leave out
// 0.
#include "inference/prediction/replacement.hpp"

#include <algorithm>

#include "inference/calibrated/skovgaard.hpp"
#include "inference/limit_notes.hpp"
#include "inference/prediction/renewal.hpp"
#include "inference/restated_fit.hpp"
#include "numerics/scalar.hpp"
#include "numerics/text.hpp"

namespace pywb::core {
namespace {

constexpr std::size_t most_draws = 400, draws_for_a_mean = 100;
// The search for a limit ends once a round moves it by less than this share of its distance from the start.
constexpr double settled = 1e-3;
constexpr int most_rounds = 12;

double mean_rate(const std::vector<Model>& draws, const Costs& costs, double age) {
  check_interrupt();
  double sum = 0;
  for (const Model& draw : draws) sum += cost_rate(draw, costs, age, true);
  return sum / double(draws.size());
}

// The candidates are ages across the life of the draw whose median is the middle one.
Plan best_on_average(const UncertainLife& life, const Costs& costs) {
  std::vector<Model> draws = life.some_draws(draws_for_a_mean);
  std::sort(draws.begin(), draws.end(),
            [](const Model& a, const Model& b) { return a(Function::ppf, 0.5) < b(Function::ppf, 0.5); });
  const Vector ages = ages_over(draws[draws.size() / 2], costs);
  const auto rate = [&](double age) { return mean_rate(draws, costs, age); };
  CostCurve curve;
  for (std::size_t k = 0; k < ages.size(); k += 4) {
    curve.ages.push_back(ages[k]);
    curve.rates.push_back(rate(ages[k]));
  }
  return best_on(curve, rate, rate(infinity));
}

class AgeProfile {
 public:
  AgeProfile(const UncertainLife& life, const Costs& costs)
      : fitted_(refitted_on_sorted_rows(with_merged_suspensions({life.problem, *life.fit}))),
        costs_(costs),
        local_(fitted_.problem->likelihood_near(fitted_.fit, {life.stresses})),
        correction_(skovgaard_correction(fitted_, local_)) {}

  // The lower limit for a positive deviate, and the upper for a negative one. Each round finds the life at
  // the edge of what the data allow whose cost rises most steeply, or least, at the age in hand. The best age
  // for that life is the next. NaN if a profile could not be followed.
  double limit(double start, double deviate) {
    double age = start;
    for (int round = 0; round < most_rounds; ++round) {
      const double next = best_at_edge(age, deviate);
      if (!(next < infinity)) return deviate > 0 && round > 0 && next == infinity ? age : next;
      const bool is_settled = std::abs(log_ratio(next, age)) <= settled * std::abs(log_ratio(next, start));
      age = next;
      if (is_settled) break;
    }
    return age;
  }

  // Where running to failure seems best, the search for the lower limit starts from several ages.
  double lower_limit_without_estimate(double deviate) {
    double lower = infinity;
    for (double share : {0.02, 0.3, 0.9}) {
      const double start = local_.life()(Function::ppf, share);
      const double found = start > 0 && start < infinity ? limit(start, deviate) : infinity;
      if (std::isnan(found)) return found;
      lower = std::min(lower, found);
    }
    return lower;
  }

 private:
  double best_at_edge(double age, double deviate) {
    const double unit = local_.reference();
    const DifferencedTarget slope(local_,
                                  [&](const Model& life) { return cost_slope(life, costs_, age / unit); });
    Curvature here;
    slope.evaluate(local_.point(), here, false);
    if (!std::isfinite(here.value)) return not_a_number;
    ProfileEnd end = profile_of(local_, slope, fitted_.fit.units, correction_)(deviate);
    if (end.kind == ProfileEnd::lost) end = profile_of(local_, slope, fitted_.fit.units, {})(deviate);
    if (end.kind == ProfileEnd::lost) return not_a_number;
    const Parameterization& parameterization = local_.parameterization();
    return unit * best_plan(Model(parameterization.shared_family(), parameterization.values(end.point)),
                            costs_, true)
                      .age;
  }

  Fitted fitted_;
  Costs costs_;
  LocalLikelihood local_;
  Correction correction_;
};

Support percentiles_of(const std::vector<Model>& draws, double level,
                       const std::function<double(const Model&)>& quantity) {
  Vector values(draws.size());
  parallel_for(draws.size(), all_workers, most_draws / 4,
               [&](std::size_t d) { values[d] = quantity(draws[d]); });
  const std::array<double, 3> found = limits_and_median(values, level);
  return {found[0], found[1]};
}

// A limit that the profile does not give is NaN.
Support profile_limits(const UncertainLife& life, const Costs& costs, double estimate, double level) {
  // Each step along the profile of a numerical family can take a second.
  if (!life.fit || !life.fit->is_maximum() || life.estimate->family().traits().numerical)
    return {not_a_number, not_a_number};
  if (costs.policy != Policy::minimal_repair && costs.failure <= costs.planned) return {infinity, infinity};
  AgeProfile profile(life, costs);
  const double deviate = deviates_for(level, LimitSide::both).below;
  if (estimate == infinity) return {profile.lower_limit_without_estimate(deviate), infinity};
  return {profile.limit(estimate, deviate), profile.limit(estimate, -deviate)};
}

Support widest(const Support& a, const Support& b) {
  return {std::min(a.lower, b.lower), std::max(a.upper, b.upper)};
}

// The rough values share nearly the same error, which would show where the limits are narrow.
Support corrected(const Support& limits, double accurate, double rough) {
  constexpr double most_error = 0.01;
  const double ratio = std::abs(accurate / rough - 1) < most_error ? accurate / rough : 1;
  return {ratio * limits.lower, ratio * limits.upper};
}

void add_limits(Replacement& best, const UncertainLife& life, const Costs& costs, double level) {
  const auto age_of = [&](const Model& one) { return best_plan(one, costs, true).age; };
  const auto rate_of = [&](const Model& one) { return cost_rate(one, costs, best.age, true); };
  const std::vector<Model> draws = life.some_draws(most_draws);
  const double rough_age = life.estimate ? age_of(*life.estimate) : not_a_number;
  Support ages = profile_limits(life, costs, rough_age, level), rates = percentiles_of(draws, level, rate_of);
  if (std::isnan(ages.lower) || std::isnan(ages.upper)) {
    const Support drawn = percentiles_of(draws, level, age_of);
    ages = {std::isnan(ages.lower) ? drawn.lower : ages.lower,
            std::isnan(ages.upper) ? drawn.upper : ages.upper};
    if (life.fit)
      best.remarks.push_back(Remark::caution(
          "rough_limits",
          "the profile likelihood of the best age could not be followed, so its limits are percentiles of "
          "draws, which tend to be too late."));
  }
  // A life whose draws allow for missed modes has at least their spread.
  if (life.has_chosen_modes()) ages = widest(ages, percentiles_of(draws, level, age_of));
  best.age_limits = corrected(ages, best.age, rough_age);
  best.cost_limits = life.estimate ? corrected(rates, best.cost_rate, rate_of(*life.estimate)) : rates;
  for (const auto& note :
       {note_if_outside("the best age", best.age, best.age_limits.lower, best.age_limits.upper),
        note_if_outside("the cost rate", best.cost_rate, best.cost_limits.lower, best.cost_limits.upper)}) {
    if (note) best.remarks.push_back(*note);
  }
}

}  // namespace

Replacement best_replacement(const UncertainLife& life, const Costs& costs, double level) {
  require_level(level);
  require_renewable(life.typical());
  for (double cost : {costs.planned, costs.failure}) {
    if (!(cost > 0 && cost < infinity))
      throw std::invalid_argument("a cost is " + exact_text(cost) + ", but it must be positive and finite.");
  }
  const Plan plan = life.estimate ? best_plan(*life.estimate, costs, false) : best_on_average(life, costs);
  Replacement best{plan.age, plan.cost_rate, cost_rates(life, costs, {infinity})[0]};
  if (plan.age == infinity) best.unplanned_rate = plan.cost_rate;
  if (!life.draws.empty()) add_limits(best, life, costs, level);
  if (is_far_beyond(best.age, life.oldest_seen()))
    best.remarks.push_back(extrapolation_note("the best age", false, life.oldest_seen()));
  return best;
}

Vector cost_rates(const UncertainLife& life, const Costs& costs, const Vector& ages) {
  const std::vector<Model> lives =
      life.estimate ? std::vector{*life.estimate} : life.some_draws(draws_for_a_mean);
  Vector rates;
  for (double age : ages)
    rates.push_back(lives.size() == 1 ? cost_rate(lives[0], costs, age, false)
                                      : mean_rate(lives, costs, age));
  return rates;
}

}  // namespace pywb::core

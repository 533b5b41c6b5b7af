#include "api/access.hpp"
#include "inference/planning/censored_plan.hpp"
#include "inference/planning/demonstration.hpp"
#include "inference/planning/sample_size.hpp"

namespace pywb::planning {
namespace {

using arguments::finite, arguments::positive, arguments::share, arguments::whole;

// The chance of passing is a sum with a term for each failure that is allowed.
constexpr std::size_t most_failures = 100'000;
constexpr std::size_t least_units = 5, most_units = 1'000'000;
constexpr double most_chance = 0.99, middle_share = 0.2;

void require_few(std::size_t failures) {
  if (failures > most_failures) throw std::invalid_argument("a plan can allow at most 100,000 failures.");
}

Allocation allocation(const core::PlannedTest& test, double in_middle) {
  core::Allocation plan = core::best_allocation(test, in_middle);
  return {plan.levels, plan.units, plan.expected_failures, plan.chance_of_none, plan.se};
}

}  // namespace

Demonstration demonstration(double reliability, double age, double shape,
                            const DemonstrationOptions& options) {
  if (options.units && options.duration)
    throw std::invalid_argument(
        "give units or duration, but not both, since the one is found from the other.");
  core::require_level(options.level);
  require_few(options.failures);
  const core::Demonstration plan{share("reliability", reliability), positive("age", age),
                                 positive("shape", shape), options.level, double(options.failures)};
  if (options.units) {
    const double duration = plan.duration(whole("units", *options.units));
    return {*options.units, positive("with this shape, the duration", duration), options.failures};
  }
  const double duration = positive("duration", options.duration.value_or(age));
  return {plan.units(duration), duration, options.failures};
}

double pass_probability(const Demonstration& plan, const Life& life) {
  require_few(plan.failures);
  const core::UncertainLife own = Access::uncertain(life, 0);
  return core::chance_of_passing(own.draws.empty() ? own.some_draws(1) : own.draws,
                                 whole("units", plan.units), double(plan.failures),
                                 positive("duration", plan.duration));
}

double sample_size(const Distribution& guess, const Precision& wanted) {
  if (!(finite("factor", wanted.factor) > 1)) throw std::invalid_argument("factor must be above 1.");
  if (wanted.chance && share("chance", *wanted.chance) > most_chance)
    throw std::invalid_argument("chance must be at most 0.99.");
  const core::Precision own{Access::model(guess),
                            wanted.end == core::infinity ? wanted.end : positive("end", wanted.end),
                            share("quantile", wanted.quantile), wanted.factor,
                            core::deviates_for(wanted.level, static_cast<core::LimitSide>(wanted.side))};
  return wanted.chance ? core::calibrated_sample_size(own, *wanted.chance) : core::wald_sample_size(own);
}

AcceleratedPlans accelerated_test(const AcceleratedTest& test) {
  if (test.units < least_units || test.units > most_units)
    throw std::invalid_argument("a plan needs from 5 to 1,000,000 units.");
  if (test.law == Law::categorical || test.law == Law::effectiveness)
    throw std::invalid_argument("a plan needs the law of a stress: linear, power, arrhenius or eyring.");
  const core::Formula celsius{};
  const core::PlannedTest own{{"the stress", core::function_of(static_cast<core::CovariateLaw>(test.law)),
                               celsius.zero, celsius.degree},
                              test.law == Law::eyring,
                              double(test.units),
                              finite("use", test.use),
                              finite("high", test.high),
                              positive("end", test.end),
                              positive("shape", test.shape),
                              finite("intercept", test.intercept),
                              finite("coefficient", test.coefficient),
                              share("quantile", test.quantile)};
  return {allocation(own, 0), allocation(own, middle_share)};
}

}  // namespace pywb::planning

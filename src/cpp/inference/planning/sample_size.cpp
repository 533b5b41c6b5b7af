#include "inference/planning/sample_size.hpp"

#include <algorithm>
#include <cmath>

#include "inference/comparison.hpp"
#include "inference/intervals.hpp"
#include "inference/planning/precision.hpp"
#include "models/families/families.hpp"
#include "numerics/scalar.hpp"

namespace pywb::core {
namespace {

constexpr std::size_t fewest_tests = 200, most_tests = 2000;
// The width of a limit varies less as the failures grow, so fewer tests are simulated: about this many
// failures in all.
constexpr double failures_to_simulate = 1e5;
// With more failures than this, a test is simulated at this size and its widths are scaled by the root.
constexpr double ample_failures = 2000;
// The search ends when the units are known to this share.
constexpr double resolution = 0.01;

// The failures come in order, by Renyi's representation. So the survivors are never listed, and tests of
// different sizes share their random numbers, which makes the search smooth.
std::shared_ptr<const LifeData> simulated_test(const Precision& wanted, double units, Random& random) {
  const double last = wanted.life(Function::cumhazard, wanted.end);
  Vector ages;
  for (double reached = 0; double(ages.size()) < units;) {
    reached += random.exponential() / (units - double(ages.size()));
    if (reached > last) break;
    ages.push_back(reached);
  }
  wanted.life.sample(ages.data(), ages.size(), 1);
  Vector counts(ages.size(), 1);
  std::vector<std::uint8_t> failed(ages.size(), 1);
  if (double(ages.size()) < units) {
    counts.push_back(units - double(ages.size()));
    ages.push_back(wanted.end);
    failed.push_back(0);
  }
  return std::make_shared<LifeData>(
      LifeData::from_times(ages.data(), failed.data(), ages.size(), {counts.data()}));
}

// For each simulated test, the logarithm of the factor between its estimate and the further limit, in order.
Vector log_factors(const Precision& wanted, double units) {
  const double failing = wanted.life(Function::cdf, wanted.end);
  const double simulated = std::min(units, std::ceil(ample_failures / failing));
  const Family& family = wanted.life.family();
  const Fitter fitter{family.weibull_modes() == 1 ? weibull() : wanted.life.shared_family()};
  const LimitRequest request{Quantity::quantile, {wanted.quantile}, LimitMethod::calibrated, wanted.deviates};
  const auto tests = std::size_t(
      std::clamp(failures_to_simulate / (simulated * failing), double(fewest_tests), double(most_tests)));
  Vector found =
      run_replicates({0, 0, tests}, 1, [&](Random& random, double* out) {
        const Fitted fitted = solve(life_problem(fitter, simulated_test(wanted, simulated, random)), 1);
        const Intervals limits = confidence_intervals(fitted, request);
        const double below = wanted.deviates.below < infinity ? limits.value[0] / limits.lower[0] : 1;
        const double above = wanted.deviates.above < infinity ? limits.upper[0] / limits.value[0] : 1;
        if (!std::isnan(below + above))
          *out = std::log(std::max(below, above)) * std::sqrt(simulated / units);
        return fitted.fit.status;
      }).values;
  for (double& one : found) one = std::isnan(one) ? infinity : one;
  std::sort(found.begin(), found.end());
  return found;
}

}  // namespace

double wald_sample_size(const Precision& wanted) {
  const double deviate = std::min(wanted.deviates.below, wanted.deviates.above);
  const double variance = variance_factor(wanted.life, wanted.end, wanted.quantile);
  return std::max(std::ceil(variance * std::pow(deviate / std::log(wanted.factor), 2)), 2.0);
}

double chance_of_precision(const Precision& wanted, double units) {
  variance_factor(wanted.life, wanted.end, wanted.quantile);  // It refuses a life that has no plan.
  const Vector found = log_factors(wanted, units);
  const auto met = std::upper_bound(found.begin(), found.end(), std::log(wanted.factor)) - found.begin();
  return double(met) / double(found.size());
}

// The width falls about as the root of the units, and faster when they are few. Each step follows the power
// that the last two sizes showed, and stays between the most that are too few and the fewest that are enough.
double calibrated_sample_size(const Precision& wanted, double chance) {
  double units = wald_sample_size(wanted), too_few = 1, enough = infinity;
  double last_units = not_a_number, last_excess = not_a_number;
  while (enough > std::max(too_few + 1, too_few * (1 + resolution))) {
    const Vector found = log_factors(wanted, units);
    const double width = found[std::size_t(std::ceil(chance * double(found.size()))) - 1];
    const double excess = std::log(width / std::log(wanted.factor));
    if (excess > 0) {
      too_few = units;
    } else {
      enough = units;
    }
    const double seen = (last_excess - excess) / log_ratio(units, last_units);
    const double power = seen > 0.25 && seen < infinity ? seen : 0.5;
    last_units = units;
    last_excess = excess;
    const double aim = std::ceil(units * std::exp(std::clamp(excess / power, -ln2, ln2)));
    const double least = std::max(too_few + 1, std::floor(too_few * (1 + resolution)));
    units = std::max(std::min({aim, enough - 1, std::ceil(enough / (1 + resolution))}), least);
  }
  return enough;
}

}  // namespace pywb::core

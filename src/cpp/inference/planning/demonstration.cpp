#include "inference/planning/demonstration.hpp"

#include <cmath>
#include <stdexcept>

#include "numerics/constants.hpp"
#include "numerics/text.hpp"

namespace pywb::core {
namespace {

constexpr double most_units = 1e12;
// A plan that meets its level exactly must not be given another unit for a rounding error.
constexpr double rounding = 1e-12;

}  // namespace

double chance_of_passing(double units, double failures, double cumulative_hazard) {
  if (failures >= units || cumulative_hazard == 0) return 1;
  if (cumulative_hazard == infinity) return 0;
  const double log_odds = cumulative_hazard + std::log(-std::expm1(-cumulative_hazard));
  double log_term = -units * cumulative_hazard, sum = 0;
  for (double k = 0; k <= failures; ++k) {
    sum += std::exp(log_term);
    log_term += log_odds + std::log((units - k) / (k + 1));
  }
  return sum > 1 ? 1 : sum;
}

double Demonstration::units(double length) const {
  const double reached = -std::log(reliability) * std::pow(length / age, shape);
  const auto is_enough = [&](double n) {
    return chance_of_passing(n, failures, reached) <= (1 - level) * (1 + rounding);
  };
  if (!is_enough(most_units)) {
    throw std::invalid_argument("a test of " + rounded_text(length) + " is so short beside the age of " +
                                rounded_text(age) +
                                " that even 10^12 units could not show the reliability. Test for longer.");
  }
  double too_few = failures, enough = most_units;
  while (enough - too_few > 1) {
    const double middle = std::floor((too_few + enough) / 2);
    (is_enough(middle) ? enough : too_few) = middle;
  }
  return enough;
}

double Demonstration::duration(double n) const {
  if (n <= failures) {
    throw std::invalid_argument("a test of " + counted(n, "unit") + " that allows " +
                                counted(failures, "failure") +
                                " is passed by any product. Test more units, or allow fewer failures.");
  }
  // In the logarithm of the cumulative hazard at the end of the test.
  double too_short = -100, enough = 10;
  for (int halving = 0; halving < 64; ++halving) {
    const double middle = (too_short + enough) / 2;
    (chance_of_passing(n, failures, std::exp(middle)) <= 1 - level ? enough : too_short) = middle;
  }
  return age * std::exp((enough - std::log(-std::log(reliability))) / shape);
}

double chance_of_passing(const std::vector<Model>& lives, double units, double failures, double duration) {
  double sum = 0;
  for (const Model& life : lives) {
    check_interrupt();
    sum += chance_of_passing(units, failures, life(Function::cumhazard, duration));
  }
  return sum / double(lives.size());
}

}  // namespace pywb::core

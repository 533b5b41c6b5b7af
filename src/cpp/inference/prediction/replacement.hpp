// The age or the interval of planned replacement that costs least, with its limits.
#pragma once

#include "inference/prediction/cost_rates.hpp"
#include "inference/prediction/uncertain_life.hpp"

namespace pywb::core {

struct Replacement {
  double age;             // Infinite if running to failure is best.
  double cost_rate;       // The cost for each unit of time.
  double unplanned_rate;  // The same with no planned replacement.
  // The limits, which are NaN for a life that is known. Those of the cost rate are for replacing at `age`.
  Support age_limits{not_a_number, not_a_number}, cost_limits{not_a_number, not_a_number};
  Remarks remarks{};
};

// For a posterior, the age is that whose cost rate has the least mean. Throws std::invalid_argument for bad
// costs.
Replacement best_replacement(const UncertainLife& life, const Costs& costs, double level);

// The cost rate at each age, for a plot: at the estimate, or the mean under a posterior.
Vector cost_rates(const UncertainLife& life, const Costs& costs, const Vector& ages);

}  // namespace pywb::core

// The failures to come among units in service.
//
// A survivor of age a fails within d more with the chance 1 - S(a + d) / S(a), so the count is a sum of
// binomials. Its distribution is averaged over draws of the life, so that the prediction limits include the
// error of the fit. A unit that fails is not replaced.
#pragma once

#include "inference/prediction/costs.hpp"
#include "inference/prediction/uncertain_life.hpp"

namespace pywb::core {

struct ForecastRequest {
  Vector ahead;                // Rising times from now.
  Vector ages, units;          // Of the fleet now.
  Vector sale_times, sold;     // New units, which enter service at these times from now.
  double warranty = infinity;  // A failure after this age is not counted.
  double level = 0.95;
  LimitSide side = LimitSide::both;
  // The shape of the scenario in wear_out.hpp. Without one there is a scenario only if the number of modes
  // was chosen from the data.
  std::optional<double> wear_out{};
  PastCosts costs{};
};

// Each has the count by each of the times ahead.
struct Forecast {
  Vector expected, lower, upper;
  std::vector<Vector>
      by_mode{};  // Empty unless the life has several modes or parts, and their number is settled.
  std::optional<double> wear_out{};  // The shape of the scenario, if there is one.
  Vector upper_if_wear_out{};
  Remarks notes{};
  Vector expected_cost{}, lower_cost{}, upper_cost{};  // If there are past costs.
  double unreported = 0;  // The claims that are expected to have happened, and are not yet reported.
};

// Throws std::invalid_argument for a bad request, naming the place.
void check_request(const ForecastRequest& request);

// Adds the cost by one more of the times ahead. `shares` are those of any modes in the failures by then.
void add_costs(Forecast& found, const ForecastRequest& request, const CountMixture& counts,
               const Vector& shares, double expected);

Forecast forecast(const UncertainLife& life, const ForecastRequest& request);

}  // namespace pywb::core

// Life from measurements of wear, drift, cracks or strength, and fatigue with a random limit. Neither has a
// bootstrap.
#pragma once

#include "pywb/estimates.hpp"

namespace pywb::degradation {

// A value in each column for every reading. An impossible one throws DataError, with its row.
struct Paths {
  std::vector<std::string> unit;  // Empty if each reading destroyed its unit.
  std::vector<double> time, value;
  // For a destructive test: 1 if the true value is above the reading, and -1 if it is below.
  std::vector<int> censored{};
  // The stresses that speed the paths up. Each has the same value for all of a unit's readings.
  std::vector<Covariate> covariates{};
};

struct DegradationFit : Estimates {
  // The age at which a new unit reaches the threshold. `at` has a value for each covariate.
  Life life(const std::vector<double>& at = {}) const;
  // The time that one unit has left after its last reading, with the error of the fit mixed in. Nothing if
  // it has reached the threshold.
  std::optional<Distribution> remaining(const std::string& unit) const;
  // Reasons to doubt the form of the path, from the residuals.
  std::vector<std::string> doubts() const;
};

// The model is "linear", "exponential", "power", "asymptotic" or "paris", or the process "wiener" or "gamma".
DegradationFit fit(const Paths& paths, double threshold, const std::string& model = "linear");

// For one reading of each unit, which is "lognormal", "normal" or "weibull" about a line in time^time_power.
DegradationFit destructive(const Paths& paths, double threshold, const std::string& model = "lognormal",
                           double time_power = 1);

struct FatigueFit : Estimates {
  Life life(double stress) const;
  // The stress under which the share p fails by t. If t is infinite, it is a quantile of the limit itself.
  Estimate strength(double t, double p = 0.1, const LimitOptions& options = {0.95, Method::calibrated}) const;
};

// `stress` has a value for each row. The model is "weibull" or "lognormal".
FatigueFit fatigue_limit(const LifeData& data, const std::vector<double>& stress,
                         const std::string& model = "weibull");

}  // namespace pywb::degradation

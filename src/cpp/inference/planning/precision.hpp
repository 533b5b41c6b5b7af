// How precise a test that stops at a set time is expected to be (Meeker and Escobar 1998, chapter 10).
#pragma once

#include "models/model.hpp"

namespace pywb::core {

// The distribution of (log life - location) / spread.
enum class LogLife { weibull, lognormal, log_logistic };

// One unit's expected information on the location and the spread, times the square of the spread.
struct UnitInformation {
  double location, both, spread;
};
// For a test that stops at this standardised age, which may be infinite.
UnitInformation unit_information(LogLife kind, double end);

double standard_quantile(LogLife kind, double share);

// The units times the large-sample variance of the logarithm of a quantile. Throws std::invalid_argument
// unless the life is Weibull, exponential, lognormal or log-logistic, or if hardly any unit would fail.
double variance_factor(const Model& life, double end, double quantile);

}  // namespace pywb::core

// The nonparametric maximum-likelihood estimate for any censoring and truncation.
#pragma once

#include "nonparametric/risk_sets.hpp"

namespace pywb::core::nonparametric {

// The intervals (start, end] that carry mass. Equal ends are a point.
struct Turnbull {
  Vector start, end, mass;
  Vector survival, failed;  // After each interval.
  Notes notes;
};

// Throws NoMaximumError if truncation on both sides leaves no estimate, and ConvergenceError.
Turnbull turnbull(const LifeData& data);

}  // namespace pywb::core::nonparametric

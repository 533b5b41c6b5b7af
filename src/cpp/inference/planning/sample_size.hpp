// The units that a test needs, for its limits on a quantile to lie within some factor of their estimate.
#pragma once

#include "inference/quantity.hpp"

namespace pywb::core {

struct Precision {
  Model life;       // A guess: a Weibull, an exponential, a lognormal or a log-logistic.
  double end;       // The age at which the test stops. It may be infinite.
  double quantile;  // The share failed at the life that is to be estimated.
  double factor;
  Deviates deviates;
};

// By the large-sample variance. Wald limits then have about that width.
double wald_sample_size(const Precision& wanted);

// The share of simulated tests of so many units whose calibrated limits are that precise. A test that gives
// no estimate is not. The seed is fixed, and the standard error is at most 0.011.
double chance_of_precision(const Precision& wanted, double units);

// The fewest units for which that share reaches `chance`, to within about 1%.
double calibrated_sample_size(const Precision& wanted, double chance);

}  // namespace pywb::core

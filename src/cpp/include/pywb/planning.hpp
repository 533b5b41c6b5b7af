// Plans of tests.
#pragma once

#include "pywb/life.hpp"

namespace pywb::planning {

// Give the units or the duration, and the other is found. With neither, the test lasts as long as the age.
struct DemonstrationOptions {
  double level = 0.95;
  std::size_t failures = 0;  // The most that are allowed.
  std::optional<double> units{}, duration{};
};

struct Demonstration {
  double units, duration;
  std::size_t failures;
};

// A test that shows this reliability at this age, if the Weibull shape is as assumed.
Demonstration demonstration(double reliability, double age, double shape,
                            const DemonstrationOptions& options = {});

// The chance that a product with this life passes it.
double pass_probability(const Demonstration& plan, const Life& life);

// The limits on the age by which the share `quantile` fails are to lie within `factor` of their estimate.
struct Precision {
  double end;  // The age at which the test stops. It may be infinite.
  double quantile, factor;
  double level = 0.95;
  Side side = Side::both;
  // With it, calibrated limits are that precise in this share of simulated tests. Without it, the units come
  // from the large-sample formula for Wald limits.
  std::optional<double> chance{};
};

// The guess is a Weibull, an exponential, a lognormal or a log-logistic.
double sample_size(const Distribution& guess, const Precision& wanted);

// A Weibull life is guessed, whose log scale is intercept + coefficient * g(stress), as in `regress`.
struct AcceleratedTest {
  std::size_t units;
  Law law;
  double use, high;  // The stress in use, and the highest that may be tested.
  double end;        // The age at which the test stops.
  double shape, intercept, coefficient;
  double quantile = 0.1;  // The share failed at the life that is to be estimated.
};

// Each vector has a value for each level of the stress.
struct Allocation {
  std::vector<double> levels, units, expected_failures, chance_of_none;
  double se;  // Of the logarithm of the quantile in use, in large samples.
};

// The optimal plan has two levels. The compromise has a fifth of the units at a third, to test the law.
struct AcceleratedPlans {
  Allocation optimal, compromise;
};

AcceleratedPlans accelerated_test(const AcceleratedTest& test);

}  // namespace pywb::planning

// Accelerated Weibull tests that stop at a set time (Meeker and Escobar 1998, chapter 20).
#pragma once

#include "fitting/stress_laws.hpp"
#include "inference/replicates.hpp"

namespace pywb::core {

struct PlannedTest {
  Stress stress;
  bool is_eyring;  // The scale is then divided by the kelvin.
  double units, use, high, end;
  double shape, intercept, coefficient, quantile;
};

// The life that is guessed at a stress. Throws std::invalid_argument if its scale is out of range.
Model life_at(const PlannedTest& test, double stress);

// The levels rise towards the highest stress.
struct Allocation {
  Vector levels, units, expected_failures, chance_of_none;
  double se;  // Of the logarithm of the quantile at the stress in use, in large samples.
};

// The low level and the shares that give the least `se`, with this share of the units half way between the
// low level and the highest. Throws std::invalid_argument if the test cannot estimate the life.
Allocation best_allocation(const PlannedTest& test, double middle_share);

// For each simulated test, the error in the logarithm of the estimated quantile.
Replicates simulate_plan(const PlannedTest& test, const Vector& levels, const Vector& units,
                         const Batch& batch);

}  // namespace pywb::core

// Which terms of a regression matter, whether its law fits, and its residuals.
//
// The tests are by the likelihood ratio. With few failures chi-squared gives p-values that are too small, so
// they are then simulated from the simpler model.
#pragma once

#include "inference/significance.hpp"

namespace pywb::core {

// Tests that the coefficients at these places, counted from the first coefficient, are all 0.
TestResult term_test(const Fitted& fitted, const std::vector<std::size_t>& places, const std::string& name,
                     const Batch& batch);

// Tests the law against a scale for each setting. Where the settings are too many or one has no failures, it
// is tested against a curve in each measured term. Throws std::invalid_argument if there is nothing to test.
TestResult law_test(const Fitted& fitted, const Batch& batch);

// Cox-Snell residuals: the cumulative hazard that each row's units have reached, which is a standard
// exponential life if the model is right. They are conditional on entry and on the cutoff.
struct Residuals {
  Vector lower, upper;  // As the ages are. `upper` is infinite for a unit still running.
  Vector values;        // The same as `lower`, or the mean between the two for a failure in an interval.
};
Residuals residuals(const Fitted& fitted);

}  // namespace pywb::core

// Where the search of an accelerated test begins. A start has the family's values and then the slopes.
#pragma once

#include "fitting/fit.hpp"
#include "fitting/problems/regression/likelihood.hpp"

namespace pywb::core {

// The logarithm of a standard Weibull life has this mean and standard deviation.
constexpr double log_weibull_mean = -0.5772, log_weibull_deviation = 1.2825;

// For one Weibull mode, from least squares on the logarithms of the ages.
Vector line_start(const StressTest& test);

// The global fit of the family to the rows, once these slopes have brought them all to the centre. Nothing if
// they have none.
std::optional<Fit> pooled_fit(const StressTest& test, const Vector& slopes, const FitOptions& options);

// The slopes of the start, and the same with each free one moved both ways.
std::vector<Vector> slopes_around(const StressTest& test, const Vector& start);

}  // namespace pywb::core

// Moments of any distribution. One that diverges is infinite, with the sign of the tail at fault. It is NaN
// if two tails diverge with opposite signs, as are the skewness and kurtosis if the variance is infinite.
#pragma once

#include "models/properties/expectation.hpp"

namespace pywb::core {

// E[T^k] for real k, in closed form or by series where the family has one that is accurate, else by
// quadrature.
double moment(const Model& model, double k);
double moment_by_quadrature(const Model& model, double k);

double variance(const Model& model);
double standard_deviation(const Model& model);
double skewness(const Model& model);
double kurtosis(const Model& model);  // 3 for a normal distribution.

// Throws std::invalid_argument unless T^k is real and k finite.
void check_order(const Model& model, double k);

// What the failures at the start of the support (direction -1) or at its end add to E[T^k] if that diverges
// there, which is infinity with a sign, and otherwise 0.
double divergence(const Model& model, double k, double direction);

// E[(T / reference)^k; log H(T) <= level], where T is at most `end` up to that level.
Expectation raw_moment(const Model& model, double reference, double k, double level = infinity,
                       double end = infinity);

}  // namespace pywb::core

// Moments of any distribution. Those that do not exist are infinite.
#pragma once

#include "models/model.hpp"

namespace pywb {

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

// Whether E[T^k] diverges at infinity (k > 0) or at zero (k < 0).
bool diverges(const Model& model, double k);

}  // namespace pywb

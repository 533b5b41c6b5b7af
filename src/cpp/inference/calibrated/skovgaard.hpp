// Skovgaard's (1996) form of the modified likelihood root, r* = r + log(u / r) / r, which is normal to a
// higher order than the root r of the profile likelihood.
//
// With i and j the expected and observed information at the estimate, U the score, and the covariances taken
// under the fit,
//
//   S = cov(U at the estimate, U at the constrained fit)
//   q = cov(U at the estimate, log-likelihood at the estimate - log-likelihood at the constrained fit)
//   u = g' S^-1 q * det S / det i * sqrt(det j / (det A * g' A^-1 g))
//
// where g is the gradient of the quantity at the constrained fit, and A the information of the Lagrangian
// there. In this form the quantity need not be one of the coordinates.
#pragma once

#include <cmath>

#include "inference/profile.hpp"

namespace pywb::core {

// With more failures than this in every mode, the correction would move a limit by under 1% of a standard
// error.
constexpr double uncorrected_failures = 20000;

// The bound on the correction of a model with so many parameters. A Weibull's shape has about 1 with two
// failures.
inline double greatest_correction(double parameters) { return 0.7 + 0.4 * std::sqrt(parameters); }

// The correction compares two maxima over the same coordinates, so it exists only where this is true.
bool has_same_edges(const Maximum& maximum, const Vector& point);

// log(sqrt(det j) / det i).
double skovgaard_constant(Matrix expected, Matrix observed);

// r* - r, from S, minus q, A, g, r and that constant.
double skovgaard_shift(Matrix covariances, Vector of_loglik, Matrix information, const Vector& gradient,
                       double root, double log_constant);

// Keeps a reference to `local`. Empty if the problem has no sample space, or if the data are too weak for it.
// That is settled once for the fit, so all its limits are by one technique.
Correction skovgaard_correction(const Fitted& fitted, LocalLikelihood& local);

}  // namespace pywb::core

// The density of v = log z, where z is noncentral gamma: z^k e^(-z - lam) 0F1(; k; lam z) / Gamma(k).
#pragma once

#include <cmath>

#include "numerics/tape/expr.hpp"

namespace pywb::core::special {

// sqrt(k^2 + 4 lam z). The Poisson sums need more terms as it grows, and the saddle-point forms fewer.
inline double saddle_size(double k, double lam, double z) {
  const double square = k * k + 4 * lam * z;
  return std::isfinite(square) ? std::sqrt(square) : std::hypot(k, 2 * std::sqrt(lam) * std::sqrt(z));
}

// The saddle-point forms are exact to rounding from this size on.
constexpr double saddle_from = 40;

// Its logarithm, as a function of v, k and lam.
extern const SpecialFunction noncentral_log_density;

}  // namespace pywb::core::special

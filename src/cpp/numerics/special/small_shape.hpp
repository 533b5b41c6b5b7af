// The upper tail of a gamma or beta distribution whose first shape a is below 1. Nearly all the mass is then
// close to 0, where the upper fraction is slow and 1 minus the lower tail cancels.
#pragma once

#include <algorithm>

#include "numerics/constants.hpp"
#include "numerics/special/remainders.hpp"

namespace pywb::core::special {

// (B(a, b) - B_x(a, b)) / x^a, by the power series (DLMF 8.17.7), for x <= 1/2 and z = b x <= 2. Its leading
// term is taken from the complete integral exactly, through w = log(a B(a, b) / x^a) / a. With x = 0 and
// w = log(Gamma(1 + a) / z^a) / a it is Gamma(a, z) / z^a (DLMF 8.7.3).
template <class T, class X>
T small_shape_upper(const T& a, const T& w, const X& x, const T& z) {
  constexpr int max_terms = 64;              // They fall at least as 2^-n.
  constexpr double tolerance = epsilon / 8;  // The result is at least 0.03.
  T sum = 0, term = 1;
  double bound = 1;  // A whole b ends the series, but not its derivatives.
  for (int n = 1; n <= max_terms && bound > tolerance; ++n) {
    const T factor = x - z * (1.0 / n);
    term = term * factor;
    sum = sum + term / (a + n);
    bound *= std::max(std::abs(value_of(factor)), value_of(x) / n);
  }
  return w * expm1_over(a * w) - sum;
}

}  // namespace pywb::core::special

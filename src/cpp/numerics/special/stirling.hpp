// Differences of log Gamma that cancel if they are taken as written.
#pragma once

#include "numerics/special/remainders.hpp"

namespace pywb::core::special {

// Stirling's series (DLMF 5.11.1): the coefficients of 1/x, 1/x^3, ..., which are exact to 3e-17 from x = 10.
constexpr double stirling_from = 10;
constexpr double stirling_series[] = {1.0 / 12,   -1.0 / 360,      1.0 / 1260, -1.0 / 1680,
                                      1.0 / 1188, -691.0 / 360360, 1.0 / 156};

// k log k - k - log Gamma(k), the greatest log density of the logarithm of a Gamma(k) variable. Its
// derivatives are left out at order 0.
Jet<1> log_gamma_peak(double k, int order);

// (log Gamma(x + step) - log Gamma(x)) / step, for 0 < step <= min(x, 1).
template <class T>
T log_gamma_slope(T x, const T& step) {
  T slope = 0;
  for (; value_of(x) < stirling_from && value_of(x) > 0; x = x + 1) slope = slope - log1p_over(step / x) / x;
  const T p = 1 / (x + step), q = 1 / x;
  slope = slope + ((1 - 0.5 * q) * log1p_over(step * q) - 1);
  // (p^n - q^n) / step, for odd n.
  T difference = -(p * q), power = q;
  for (double coefficient : stirling_series) {
    slope = slope + coefficient * difference;
    difference = p * (p * difference - power * q * (p + q));
    power = power * q * q;
  }
  return slope + log(x + step);
}

}  // namespace pywb::core::special

// Elementary functions with their leading term taken out, in forms that do not cancel near 0.
#pragma once

#include "numerics/special/jet.hpp"

namespace pywb::core::special {

// Below this the series here are exact to rounding, and above it the closed forms lose at most two digits.
constexpr double remainder_series_below = 0.1;

// log(1 + x) - x, from log(1 + x) = 2 atanh(x / (2 + x)).
template <class T>
T log1p_minus(const T& argument) {
  const double x = value_of(argument), r = x / (2 + x), q = r * r, inverse = 1 / (1 + x);
  const double odd = 1.0 / 3 + q * (1.0 / 5 + q * (1.0 / 7 + q * (1.0 / 9 + q * (1.0 / 11 + q / 13))));
  const double value = std::abs(x) < remainder_series_below ? r * (2 * q * odd - x) : std::log1p(x) - x;
  return chain(argument, value, -x * inverse, -inverse * inverse);
}

// The sum of coefficient(n) x^n, for |x| < remainder_series_below and coefficients of at most 1.
template <class T, class Coefficient>
T short_series(const T& argument, const Coefficient& coefficient) {
  constexpr int degree = 16;
  const double x = value_of(argument);
  double value = 0, slope = 0, half_curvature = 0;
  for (int n = degree; n >= 0; --n) {
    half_curvature = half_curvature * x + slope;
    slope = slope * x + value;
    value = value * x + coefficient(n);
  }
  return chain(argument, value, slope, 2 * half_curvature);
}

// log(1 + x) / x.
template <class T>
T log1p_over(const T& argument) {
  const double x = value_of(argument), inverse = 1 / (1 + x);
  if (x == 0 || (has_derivatives<T> && std::abs(x) < remainder_series_below)) {
    return short_series(argument, [](int n) { return (n % 2 ? -1.0 : 1.0) / (n + 1); });
  }
  return chain(argument, std::log1p(x), inverse, -inverse * inverse) / argument;
}

// (e^x - 1) / x.
template <class T>
T expm1_over(const T& argument) {
  const double x = value_of(argument);
  if (x == 0 || (has_derivatives<T> && std::abs(x) < remainder_series_below)) {
    return short_series(argument, [](int n) {
      double factorial = 1;
      for (int j = 2; j <= n + 1; ++j) factorial *= j;
      return 1 / factorial;
    });
  }
  const double e = std::expm1(x);
  return chain(argument, e, e + 1, e + 1) / argument;
}

}  // namespace pywb::core::special

// Continued fractions with positive partial denominators, and their derivatives.
#pragma once

#include <algorithm>

#include "numerics/constants.hpp"
#include "numerics/special/jet.hpp"

namespace pywb::core::special {

// One level: numerator * factor / (denominator + the levels below). The factor is the part that is 0 at a
// whole value of a parameter. That ends the fraction, but not its derivatives.
template <class T>
struct Level {
  T numerator, factor, denominator;
};

// head + the levels from 1 on, which are level(n, arguments...).
template <class T, class MakeLevel, class... Arguments>
T continued_fraction(const T& head, const MakeLevel& level, const Arguments&... arguments) {
  constexpr int max_levels = 400;                 // The callers' slowest arguments need about 100.
  constexpr double tolerance = epsilon / 2;       // For the value.
  constexpr double derivative_tolerance = 1e-13;  // Their terms are larger by up to the square of the depth.

  // The value is the sum of the differences of convergents. With the denominators scaled to 1, the recurrence
  // stays in range and no step waits for a division.
  double sum = value_of(head), product = -1, bound = 1, inverse = 1, before = 0, last = 1;
  int depth = 0;
  for (int n = 1; n <= max_levels; ++n) {
    const Level<double> at = level(n, value_of(arguments)...);
    const double above = inverse;
    inverse = 1 / at.denominator;
    const double scaled = at.numerator * inverse * above, next = last + scaled * at.factor * before;
    const double weight = 1 / (next * last);
    before = last;
    last = next;
    product *= -scaled * at.factor;
    sum += product * weight;
    if constexpr (has_derivatives<T>) {
      bound *= scaled * std::max(std::abs(at.factor), 1.0);
      if (depth == 0 && !(std::abs(bound * weight) > derivative_tolerance * std::abs(sum))) depth = n;
      if (depth == 0) continue;
    }
    if (!(std::abs(product * weight) > tolerance * std::abs(sum))) break;
  }
  if constexpr (has_derivatives<T>) {
    T below = 0;
    for (int n = depth == 0 ? max_levels : depth; n >= 1; --n) {
      const Level<T> at = level(n, arguments...);
      below = at.numerator * at.factor / (at.denominator + below);
    }
    return with_value(head + below, sum);
  } else {
    return sum;
  }
}

}  // namespace pywb::core::special

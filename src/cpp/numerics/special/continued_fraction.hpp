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

// A fraction takes no branch on a value, so that it can run on vectors too. They have their own of these.
inline double if_above(double a, double b, double then, double otherwise) { return a > b ? then : otherwise; }
inline bool is_all_zero(double a) { return a == 0; }

// head + the levels from 1 on, which are level(n, arguments...).
template <class T, class MakeLevel, class... Arguments>
T continued_fraction(const T& head, const MakeLevel& level, const Arguments&... arguments) {
  constexpr int max_levels = 400;                 // The callers' slowest arguments need about 100.
  constexpr double tolerance = epsilon / 2;       // For the value.
  constexpr double derivative_tolerance = 1e-13;  // Their terms are larger by up to the square of the depth.

  // The value is the sum of the differences of convergents. With the denominators scaled to 1, the recurrence
  // stays in range and no step waits for a division.
  using S = Plain<T>;
  using std::abs;
  S sum = value_of(head), product = -1, bound = 1, inverse = 1, before = 0, last = 1;
  // The first two are 1 while the value and the derivatives still need further levels, and then 0. Each lane
  // stops by itself, so that its result does not depend on its neighbours.
  S is_open = 1, is_deepening = has_derivatives<T> ? 1 : 0, depth = 0;
  [[maybe_unused]] int deepest = 0;
  for (int n = 1; n <= max_levels && !is_all_zero(is_open); ++n) {
    const Level<S> at = level(n, value_of(arguments)...);
    const S above = inverse;
    inverse = 1 / at.denominator;
    const S scaled = at.numerator * inverse * above, next = last + scaled * at.factor * before;
    const S weight = 1 / (next * last);
    before = last;
    last = next;
    product = product * (-scaled * at.factor);
    sum = if_above(is_open, 0, sum + product * weight, sum);
    if constexpr (has_derivatives<T>) {
      if (!is_all_zero(is_deepening)) deepest = n;
      depth = depth + is_deepening;
      bound = bound * (scaled * if_above(abs(at.factor), 1, abs(at.factor), 1));
      is_deepening = if_above(abs(bound * weight), derivative_tolerance * abs(sum), is_deepening, 0);
    }
    is_open = if_above(abs(product * weight), tolerance * abs(sum), is_open, is_deepening);
  }
  if constexpr (has_derivatives<T>) {
    T below;
    for (int n = deepest; n >= 1; --n) {
      const Level<T> at = level(n, arguments...);
      below = at.numerator * at.factor / (at.denominator + below);
      for (S& part : below.part) part = if_above(n, depth, 0, part);
    }
    return with_value(head + below, sum);
  } else {
    return sum;
  }
}

}  // namespace pywb::core::special

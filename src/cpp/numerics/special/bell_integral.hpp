// The tail of a nearly normal density by a fixed rule. Near the centre a continued fraction needs a depth
// that grows with the shape parameters, and this does not.
#pragma once

#include "numerics/special/jet.hpp"

namespace pywb::core::special {

struct QuadratureNode {
  double place, weight;
};
using BellRule = std::array<QuadratureNode, 26>;

// Gauss-Legendre on (0, 1).
extern const BellRule bell_rule;

// Whether the rule is exact to rounding and quicker than a fraction, where the smallest shape parameter is
// `shape` and the log density has this slope and (negated) curvature.
inline bool suits_bell_integral(double shape, double slope, double curvature) {
  constexpr double least_shape = 300, most_deviations = 4;
  return shape >= least_shape && std::abs(slope) < most_deviations * std::sqrt(curvature);
}

// The integral of e^exponent(t) over t > 0, where exponent(t) is about -slope t - curvature t^2 / 2.
template <class T, class Exponent>
T bell_integral(double slope, double curvature, const Exponent& exponent) {
  constexpr double drop = 47;  // Of the parabola at the end. The most skewed exponent has then fallen by 35.
  const double width = 1 / std::sqrt(curvature), start = slope * width;
  const double end = width * (std::sqrt(start * start + 2 * drop) - start);
  T sum = 0;
  for (const QuadratureNode& node : bell_rule) sum = sum + node.weight * exp(exponent(end * node.place));
  return sum * end;
}

}  // namespace pywb::core::special

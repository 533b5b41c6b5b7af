#include "numerics/special/bell_integral.hpp"

#include "numerics/constants.hpp"

namespace pywb::core::special {
namespace {

// Newton's method on the Legendre polynomial, from the usual estimate of its zeros.
BellRule gauss_legendre() {
  constexpr int newton_steps = 6;  // The estimate has three digits, and each step doubles them.
  BellRule rule{};
  const double points = static_cast<double>(rule.size());
  double index = 0;
  for (QuadratureNode& node : rule) {
    double x = std::cos(pi * (index + 0.75) / (points + 0.5)), slope = 0;
    for (int step = 0; step < newton_steps; ++step) {
      double before = 1, last = x;
      for (double n = 2; n <= points; ++n) {
        const double next = ((2 * n - 1) * x * last - (n - 1) * before) / n;
        before = last;
        last = next;
      }
      slope = points * (before - x * last) / ((1 - x) * (1 + x));
      x -= last / slope;
    }
    node = {(1 - x) / 2, 1 / ((1 - x) * (1 + x) * slope * slope)};
    ++index;
  }
  return rule;
}

}  // namespace

const BellRule bell_rule = gauss_legendre();

}  // namespace pywb::core::special

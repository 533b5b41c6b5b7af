// Scalar functions that <cmath> lacks, or has in a form unfit for threads.
#pragma once

#include <cmath>

#include "numerics/constants.hpp"

namespace pywb::core {

// Kahan-Neumaier summation: the error does not grow with the number of terms.
class CompensatedSum {
 public:
  void add(double term) {
    const double next = sum_ + term;
    lost_ += std::abs(sum_) >= std::abs(term) ? (sum_ - next) + term : (term - next) + sum_;
    sum_ = next;
  }
  double value() const { return std::isfinite(sum_) ? sum_ + lost_ : sum_; }

 private:
  double sum_ = 0, lost_ = 0;
};

// log(1 - e^-x). Below ln 2 the subtraction cancels, above it the logarithm does.
inline double log1mexp(double x) { return x < ln2 ? std::log(-std::expm1(-x)) : std::log1p(-std::exp(-x)); }

// log(a / b). The quotient keeps the digits that log a - log b cancels, unless it leaves the normal range.
inline double log_ratio(double a, double b) {
  const double ratio = a / b;
  return ratio >= smallest_normal && ratio <= largest ? std::log(ratio) : std::log(a) - std::log(b);
}

// log(e^a + e^b).
inline double log_add(double a, double b) {
  const double high = a > b ? a : b, low = a > b ? b : a;
  return std::isinf(high) ? high : high + std::log1p(std::exp(low - high));
}

// factor * e^x, where e^x alone may be out of range.
inline double times_exp(double factor, double x) {
  if (factor == 0 || std::abs(x) < 700) return factor == 0 ? 0 : factor * std::exp(x);
  const double third = std::exp(x / 3);
  return factor * third * third * third;
}

inline double normal_cdf(double z) { return std::erfc(-z / std::sqrt(2.0)) / 2; }

// The standard normal value that is exceeded with this probability. The logarithm of the tail is concave, so
// Newton's method converges monotonically from the start, which is an upper bound.
inline double normal_deviate(double tail) {
  if (tail > 0.5) return -normal_deviate(1 - tail);
  if (!(tail > 0)) return tail == 0 ? infinity : not_a_number;
  constexpr int max_steps = 12;
  double z = std::sqrt(-2 * std::log(2 * tail));
  for (int step = 0; step < max_steps; ++step) {
    const double beyond = normal_cdf(-z);
    z += std::log(beyond / tail) * beyond * std::sqrt(2 * pi) * std::exp(z * z / 2);
  }
  return z;
}

// log Gamma(x) for x > 0. std::lgamma writes the global `signgam`, which is a data race.
inline double log_gamma(double x) {
  constexpr double stirling_from = 100;  // Four terms of Stirling's series are exact to 1e-21 from here.
  if (x < 1e-17) return -std::log(x);
  if (x < stirling_from) return std::log(std::tgamma(x));
  if (x == infinity) return x;
  const double r = 1 / (x * x);
  return (x - 0.5) * std::log(x) - x + 0.5 * std::log(2 * pi) +
         (1.0 / 12 - r * (1.0 / 360 - r * (1.0 / 1260 - r / 1680))) / x;
}

}  // namespace pywb::core

#include "numerics/special/stirling.hpp"

#include "numerics/scalar.hpp"

namespace pywb::core::special {
namespace {

Jet<1> by_stirling(double k) {
  const double inverse = 1 / k;
  Jet<1> peak = 0.5 * std::log(k / (2 * pi));
  peak.part[1] = 0.5 * inverse;
  peak.part[2] = -0.5 * inverse * inverse;
  double power = inverse, n = 1;
  for (double coefficient : stirling_series) {
    const double term = coefficient * power;
    peak.part[0] -= term;
    peak.part[1] += n * term * inverse;
    peak.part[2] -= n * (n + 1) * term * inverse * inverse;
    power *= inverse * inverse;
    n += 2;
  }
  return peak;
}

}  // namespace

Jet<1> log_gamma_peak(double k, int order) {
  if (!(k > 0)) return chain(Jet<1>(), not_a_number, not_a_number, not_a_number);
  if (k >= stirling_from) return by_stirling(k);
  // The product keeps the digits that a sum of logarithms cancels.
  const double value =
      k < 1 ? k * std::log(k) - k - log_gamma(k) : std::log(std::pow(k, k) * std::exp(-k) / std::tgamma(k));
  if (order == 0) return value;
  // The digamma and trigamma functions by their recurrences (DLMF 5.5.2).
  double shifted = k, sum = 0, sum_of_squares = 0;
  for (; shifted < stirling_from; shifted += 1) {
    sum += 1 / shifted;
    sum_of_squares += 1 / (shifted * shifted);
  }
  Jet<1> peak = with_value(by_stirling(shifted), value);
  peak.part[1] += std::log(k / shifted) + sum;
  peak.part[2] += 1 / k - 1 / shifted - sum_of_squares;
  return peak;
}

}  // namespace pywb::core::special

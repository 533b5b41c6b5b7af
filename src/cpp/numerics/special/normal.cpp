// The normal tail through Mills' ratio.
#include "numerics/constants.hpp"
#include "numerics/special/jet.hpp"
#include "numerics/special/tails.hpp"

namespace pywb::core::special {
namespace {

// Below this, the logarithm of erfc cancels against x^2 / 2 by less than 3e-15.
constexpr double fraction_from = 5;

// log(Q(x) / density(x)) for x >= 0.
void log_mills_ratio(const double* arguments, int order, SpecialFunction::Derivatives& out) {
  const double x = arguments[0];
  if (x < fraction_from) {
    const double t = x * std::sqrt(0.5);
    out[0] = std::log(std::sqrt(pi / 2) * std::erfc(t)) + t * t;
    if (order == 0) return;
    const double hazard = std::exp(-out[0]);
    out[1] = x - hazard;
    out[4] = 1 + out[1] * hazard;
    return;
  }
  // The hazard is x + 1 / (x + 2 / (x + ...)) (DLMF 7.9.1). Its lower levels give the derivatives with no
  // cancellation. Each level is kept as a quotient, times 1 / x.
  constexpr double least_depth = 6, depth_times_x = 110;  // Together exact to 1e-16.
  const double inverse = 1 / x, q = inverse * inverse;
  double top = 0, bottom = 1;
  for (int n = std::isnan(x) ? 0 : static_cast<int>(least_depth + depth_times_x * inverse); n >= 2; --n) {
    const double next = bottom + q * top;
    top = n * bottom;
    bottom = next;
  }
  const double second = inverse * top / bottom, first = 1 / (x + second);
  out[0] = -std::log(x + first);
  out[1] = -first;
  out[4] = first * (second - first);
}

constexpr SpecialFunction mills{log_mills_ratio};

}  // namespace
}  // namespace pywb::core::special

namespace pywb::core {

Tail normal_tail(Expr v) {
  return {-0.5 * v * v - 0.5 * std::log(2 * pi), select_less(v, 0, 1, 0), call(special::mills, abs(v))};
}

}  // namespace pywb::core

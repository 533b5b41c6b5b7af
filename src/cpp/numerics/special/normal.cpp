// The normal tail through Mills' ratio.
#include <cmath>

#include "numerics/constants.hpp"
#include "numerics/simd/dispatch.hpp"
#include "numerics/special/tails.hpp"

namespace pywb::core::special {
namespace {

// log(Q(x) / density(x)) for x >= 0.
void log_mills_ratios(const double* arguments, std::size_t points, int, SpecialFunction::Derivatives* out) {
  double x[simd::block_points] = {}, slope[simd::block_points], curvature[simd::block_points];
  for (std::size_t i = 0; i < points; ++i) x[i] = arguments[3 * i];
  simd::kernels().log_mills_ratio(x, points, x, slope, curvature);
  for (std::size_t i = 0; i < points; ++i) {
    out[i][0] = x[i];
    out[i][1] = slope[i];
    out[i][4] = curvature[i];
  }
}

constexpr SpecialFunction mills{nullptr, log_mills_ratios};

}  // namespace
}  // namespace pywb::core::special

namespace pywb::core {

Tail normal_tail(Expr v) {
  return {-0.5 * v * v - 0.5 * std::log(2 * pi), select_less(v, 0, 1, 0), call(special::mills, abs(v))};
}

}  // namespace pywb::core

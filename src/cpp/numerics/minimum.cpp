#include "numerics/minimum.hpp"

#include <cmath>

namespace pywb::core {

Minimum minimum_between(const std::function<double(double)>& f, double low, double high) {
  constexpr int sections = 36;
  constexpr double golden = 0.6180339887498949, parabola_share = 2e-4, rounding = 1e-11;
  const double step = parabola_share * (high - low), first = low, last = high;
  const auto at = [&](double x) { return Minimum{x, f(x)}; };
  Minimum left = at(high - golden * (high - low)), right = at(low + golden * (high - low));
  for (int k = 0; k < sections; ++k) {
    if (left.value < right.value) {
      high = right.x;
      right = left;
      left = at(high - golden * (high - low));
    } else {
      low = left.x;
      left = right;
      right = at(low + golden * (high - low));
    }
  }
  const Minimum best = left.value < right.value ? left : right;
  if (best.x - step < first || best.x + step > last) return best;
  const double before = f(best.x - step) - best.value, after = f(best.x + step) - best.value;
  if (!(before > 0 && after > 0)) return best;
  const Minimum vertex = at(best.x + step * (before - after) / (2 * (before + after)));
  return vertex.value <= best.value + rounding * std::abs(best.value) ? vertex : best;
}

}  // namespace pywb::core

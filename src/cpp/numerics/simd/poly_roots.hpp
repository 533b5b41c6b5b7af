// Poly-Weibull quantiles. log H is convex and rising in log t, so Newton's method falls monotonically onto
// the root from the least of the single modes' roots, where every H_j is at most the target and nothing can
// overflow.
#pragma once

#include "numerics/simd/elementary.hpp"

namespace pywb::core::simd {
namespace {

// A step cuts a dominant steep mode's share by about e, so even shapes 1e300 apart settle within this.
constexpr int max_root_steps = 1000;
// A step that lowers no u_j that matters by more than this leaves an error below rounding.
constexpr double last_fall = 1e-8;

bool poly_roots(const Modes& modes, const double* y, std::size_t n, double* roots) {
  bool settled = true;
  for (std::size_t i = 0; i < n; i += lanes) {
    const V target = load_some(y + i, n - i, 0);
    V x = splat(infinity);
    for (std::size_t j = 0; j < modes.size; ++j) x = at_most((target - modes.level[j]) / modes.shape[j], x);
    V moving = magnitude(x) < infinity ? splat(1) : V{};
    int steps = 0;
    for (; !all_within(moving, 0, 0) && steps < max_root_steps; ++steps) {
      V sum{}, slope{}, bend{};
      for (std::size_t j = 0; j < modes.size; ++j) {
        const V share = exp(at_most(modes.shape[j] * x + (modes.level[j] - target), 0.0));
        sum += share;
        slope += modes.shape[j] * share;
        bend += modes.shape[j] * (modes.shape[j] * share);
      }
      const V step = log(sum) * sum / slope;
      const V next = moving > 0.0 ? (step > 0.0 ? x - step : x) : x;
      moving = next < x ? (step * bend > last_fall * slope ? moving : V{}) : V{};
      x = next;
    }
    settled = settled && steps < max_root_steps;
    store_some(roots + i, n - i, x);
  }
  return settled;
}

}  // namespace
}  // namespace pywb::core::simd

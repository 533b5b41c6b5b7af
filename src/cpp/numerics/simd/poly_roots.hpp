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
// One step is a long chain of dependent operations, so this many vectors take each part of it in turn.
constexpr std::size_t roots_at_once = 16;

// A vector of roots under way. A lane stays where it settles, so a root does not depend on its neighbours.
struct Descent {
  V target, x, moving;
  V sum, slope, bend;  // Of H_j / H at the root: plain, and weighted by the shape and by its square.
  std::size_t row;

  PYWB_INLINE void start(const Modes& modes, V y) {
    target = y;
    x = splat(infinity);
    for (std::size_t j = 0; j < modes.size; ++j) x = at_most((target - modes.level[j]) / modes.shape[j], x);
    moving = magnitude(x) < infinity ? splat(1) : V{};
    sum = slope = bend = V{};
  }
  PYWB_INLINE void add_mode(double shape, double level) {
    const V share = exp(at_most(shape * x + (level - target), 0.0));
    sum += share;
    slope += shape * share;
    bend += shape * (shape * share);
  }
  PYWB_INLINE void take_step() {
    const V step = log(sum) * sum / slope;
    const V next = moving > 0.0 ? (step > 0.0 ? x - step : x) : x;
    moving = next < x ? (step * bend > last_fall * slope ? moving : V{}) : V{};
    x = next;
    sum = slope = bend = V{};
  }
};

bool poly_roots(const Modes& modes, const double* y, std::size_t n, double* roots) {
  bool settled = true;
  for (std::size_t row = 0; row < n;) {
    Descent open[roots_at_once];
    std::size_t count = 0;
    for (; row < n && count < roots_at_once; row += lanes, ++count) {
      open[count].row = row;
      open[count].start(modes, load_some(y + row, n - row, 0));
    }
    for (int steps = 1; count > 0; ++steps) {
      for (std::size_t j = 0; j < modes.size; ++j) {
        const double shape = modes.shape[j], level = modes.level[j];
        for (std::size_t k = 0; k < count; ++k) open[k].add_mode(shape, level);
      }
      for (std::size_t k = 0; k < count; ++k) open[k].take_step();
      for (std::size_t k = count; k-- > 0;) {
        const bool done = all_within(open[k].moving, 0, 0);
        if (!done && steps < max_root_steps) continue;
        settled = settled && done;
        store_some(roots + open[k].row, n - open[k].row, open[k].x);
        open[k] = open[--count];
      }
    }
  }
  return settled;
}

}  // namespace
}  // namespace pywb::core::simd

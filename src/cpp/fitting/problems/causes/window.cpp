#include "fitting/problems/causes/window.hpp"

#include <algorithm>

#include "numerics/scalar.hpp"
#include "numerics/simd/dispatch.hpp"

namespace pywb::core {
namespace {

// The kernel's rule is exact to about 1e-14 on a panel over which no log H near 0 rises by more than the
// first, no candidate's log hazard by more than the second, and H at its starting rate by no more than the
// third.
constexpr double max_level_rise = 2.2, max_hazard_rise = 9, max_total_rise = 4.5;
// A tail is dropped when its logarithm is this far below that of the integral.
constexpr double negligible = 42;
constexpr int max_panels = 1400;
static_assert(max_causes <= simd::max_window_modes);

}  // namespace

double WindowIntegral::gained(std::size_t j, double at) const {
  return std::exp(u(j, at)) * (from_new_ ? 1 : -std::expm1(-modes_.shape[j] * at));
}

// At any age, the integral exceeds S there times a candidate's gain in H so far.
double WindowIntegral::log_lower_bound(double from, double to) const {
  double bound = -infinity;
  const auto try_at = [&](double at) {
    at = std::min(at, to);
    if (!(at > from)) return;
    double fall = 0;
    for (std::size_t j = 0; j < modes_.size; ++j) fall += gained(j, at);
    for (std::size_t m : candidates_)
      bound = std::max(bound, u(m, at) + (from_new_ ? 0 : log1mexp(modes_.shape[m] * at)) - fall);
  };
  double first = infinity;
  for (std::size_t j = 0; j < modes_.size; ++j) first = std::min(first, -at_anchor_[j] / modes_.shape[j]);
  try_at(first);
  if (first >= to) return bound;
  for (std::size_t m : candidates_) try_at(-at_anchor_[m] / modes_.shape[m]);
  return bound;
}

// Each candidate's term is log-concave, so once it falls its tail lies under its tangent.
bool WindowIntegral::rest_is_negligible(double at, double total_slope) const {
  double fall = 0;
  for (std::size_t j = 0; j < modes_.size; ++j) fall += gained(j, at);
  const double allowed = log_unit_ + std::log(sums_[0]) - negligible;
  return std::all_of(candidates_.begin(), candidates_.end(), [&](std::size_t m) {
    const double shape = modes_.shape[m];
    return total_slope > shape && u(m, at) - fall + std::log(shape / (total_slope - shape)) < allowed;
  });
}

void WindowIntegral::add_panel(double from, double width, bool differentiate) {
  const simd::Modes anchored{modes_.shape, at_anchor_.data(), modes_.size};
  simd::kernels().window_panel({anchored, listed_, from_new_ ? nullptr : at_start_.data(), from, width},
                               differentiate, &log_unit_, sums_.data());
}

double WindowIntegral::integrate(const CauseWindow& window, bool differentiate) {
  const std::size_t modes = modes_.size, size = differentiate ? 2 * modes : 0;
  if (listed_ != window.candidates) candidates_ = members(listed_ = window.candidates);
  from_new_ = window.gap == infinity;
  at_anchor_.resize(modes);
  at_start_.resize(modes);
  sums_.assign(1 + size * (2 + size), 0);
  double steepest = 0, first_slope = 0;
  for (std::size_t j = 0; j < modes; ++j) {
    at_anchor_[j] = modes_.level[j] + modes_.shape[j] * (from_new_ ? window.x : window.x - window.gap);
    at_start_[j] = from_new_ ? 0 : std::exp(at_anchor_[j]);
    steepest = std::max(steepest, modes_.shape[j]);
    first_slope += modes_.shape[j] * at_start_[j];
  }
  log_unit_ = -infinity;
  // Most intervals between inspections are short enough for one panel, and then need no bounds.
  if (steepest * window.gap <= max_level_rise && first_slope * window.gap <= max_total_rise) {
    add_panel(0, window.gap, differentiate);
    return log_unit_ + std::log(sums_[0]);
  }

  const double start = from_new_ ? -infinity : 0, end = from_new_ ? 0 : window.gap;
  const double bound = log_lower_bound(start, end);
  double at = end;
  for (std::size_t m : candidates_) at = std::min(at, (bound - negligible - at_anchor_[m]) / modes_.shape[m]);
  at = std::max(at, start);
  for (int panel = 0; panel < max_panels; ++panel) {
    // Where a term is still very small, a panel may take it halfway to mattering.
    double width = end - at, total_slope = 0;
    for (std::size_t j = 0; j < modes; ++j) {
      width = std::min(width, std::max(max_level_rise, -u(j, at) / 2) / modes_.shape[j]);
      total_slope += modes_.shape[j] * std::exp(u(j, at));
    }
    for (std::size_t m : candidates_)
      width = std::min(width, std::max(max_hazard_rise, (bound - u(m, at)) / 2) / modes_.shape[m]);
    width = std::min(width, max_total_rise / total_slope);
    if (panel > 0 && rest_is_negligible(at, total_slope)) return log_unit_ + std::log(sums_[0]);
    if (!(width > 0 && width < infinity)) break;
    add_panel(at, width, differentiate);
    if (width == end - at || (at += width) >= end) return log_unit_ + std::log(sums_[0]);
  }
  sums_[0] = not_a_number;
  return not_a_number;
}

void WindowIntegral::add(const CauseWindow& window, const simd::Sums& sums) {
  const std::size_t size = 2 * modes_.size;
  *sums.value += window.weight * integrate(window, true);
  const double unit = 1 / sums_[0];
  double *const gradient = &sums_[1], *const mass = gradient + size, *const second = mass + size;
  for (std::size_t a = 0; a < size; ++a) {
    gradient[a] *= unit;
    sums.gradient[a] += window.weight * gradient[a];
    sums.mass[a] += window.weight * mass[a] * unit;
    for (std::size_t b = 0; b <= a; ++b)
      sums.information[a * size + b] +=
          window.weight * (gradient[a] * gradient[b] - second[a * size + b] * unit);
  }
}

// Each by its own integral, so that a very small share keeps its digits.
void WindowIntegral::shares(const CauseWindow& window, double* out) {
  double whole = -infinity;
  for (std::size_t j = 0; j < modes_.size; ++j) {
    const bool possible = window.candidates & only(j);
    out[j] =
        possible ? std::fmax(integrate({only(j), window.x, window.gap, 1}, false), -infinity) : -infinity;
    whole = log_add(whole, out[j]);
  }
  for (std::size_t j = 0; j < modes_.size; ++j) out[j] = std::exp(out[j] - whole);
}

}  // namespace pywb::core

#include "fitting/problems/causes/window.hpp"

#include <algorithm>

#include "numerics/scalar.hpp"
#include "numerics/simd/dispatch.hpp"

namespace pywb::core {
namespace {

// Gauss-Legendre on [-1, 1], by its positive half.
constexpr std::size_t points = 12;
constexpr double nodes[points / 2] = {0.1252334085114689, 0.3678314989981802, 0.5873179542866175,
                                      0.7699026741943047, 0.9041172563704749, 0.9815606342467192};
constexpr double weights[points / 2] = {0.24914704581340277, 0.2334925365383548,  0.20316742672306592,
                                        0.16007832854334622, 0.10693932599531843, 0.04717533638651183};

// The rule is exact to about 1e-14 on a panel over which no log H near 0 rises by more than the first, no
// candidate's log hazard by more than the second, and H at its starting rate by no more than the third.
constexpr double max_level_rise = 1.5, max_hazard_rise = 6, max_total_rise = 3;
// A tail is dropped when its logarithm is this far below that of the integral.
constexpr double negligible = 42;
constexpr int max_panels = 2000;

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
  const double allowed = log_unit_ + std::log(total_) - negligible;
  return std::all_of(candidates_.begin(), candidates_.end(), [&](std::size_t m) {
    const double shape = modes_.shape[m];
    return total_slope > shape && u(m, at) - fall + std::log(shape / (total_slope - shape)) < allowed;
  });
}

void WindowIntegral::add_panel(double from, double width, bool differentiate) {
  const std::size_t modes = modes_.size, size = 2 * modes;
  double at[points];
  for (std::size_t i = 0; i < points; ++i) {
    at[i] = from + width / 2 * (i % 2 ? 1 + nodes[i / 2] : 1 - nodes[i / 2]);
    for (std::size_t j = 0; j < modes; ++j) {
      powers_[i * modes + j] = u(j, at[i]);
      falls_[i * modes + j] = from_new_ ? -1 : -modes_.shape[j] * at[i];
    }
  }
  simd::kernels().exp(powers_.data(), points * modes, powers_.data());
  if (!from_new_) simd::kernels().expm1(falls_.data(), points * modes, falls_.data());

  for (std::size_t i = 0; i < points; ++i) {
    double* const gain = &powers_[i * modes];
    double top = -infinity, hazard = 0, fall = 0;
    for (std::size_t j = 0; j < modes; ++j) fall += gain[j] *= -falls_[i * modes + j];
    for (std::size_t m : candidates_) top = std::max(top, u(m, at[i]));
    for (std::size_t m : candidates_)
      hazard += hazard_slope_[2 * m] =
          modes_.shape[m] * (candidates_.size() > 1 ? std::exp(u(m, at[i]) - top) : 1);
    if (top - fall > log_unit_) {
      // With room to spare, so that a rising integrand seldom comes here.
      const double raised = top - fall + negligible, factor = std::exp(log_unit_ - raised);
      log_unit_ = raised;
      total_ *= factor;
      for (Vector* sums : {&gradient_, &mass_, &second_}) {
        for (double& sum : *sums) sum *= factor;
      }
    }
    const double weight = weights[i / 2] * width / 2 * hazard * std::exp(top - fall - log_unit_);
    if (weight == 0) continue;
    total_ += weight;
    if (!differentiate) continue;
    for (std::size_t m : candidates_) hazard_slope_[2 * m] /= hazard;

    // With f the integrand, `slope_` is f'/f and `second_` gathers f''.
    for (std::size_t j = 0, a = 0; j < modes; ++j, a += 2) {
      const double v = u(j, at[i]), rise = from_new_ ? 0 : modes_.shape[j] * at[i], share = hazard_slope_[a];
      const double first = v * gain[j] + rise * at_start_[j];
      const double second = v * v * gain[j] + rise * (2 * v - rise) * at_start_[j];
      hazard_slope_[a + 1] = share * (1 + v);
      slope_[a] = share - gain[j];
      slope_[a + 1] = hazard_slope_[a + 1] - first;
      mass_[a] += weight * gain[j];
      mass_[a + 1] += weight * first;
      second_[a * size + a] += weight * slope_[a];
      second_[(a + 1) * size + a] += weight * slope_[a + 1];
      second_[(a + 1) * size + a + 1] += weight * (share * v * (2 + v) - second);
    }
    for (std::size_t a = 0; a < size; ++a) {
      const double whole = weight * slope_[a], part = weight * hazard_slope_[a];
      gradient_[a] += whole;
      for (std::size_t b = 0; b <= a; ++b)
        second_[a * size + b] += whole * slope_[b] - part * hazard_slope_[b];
    }
  }
}

double WindowIntegral::integrate(const CauseWindow& window, bool differentiate) {
  const std::size_t modes = modes_.size, size = differentiate ? 2 * modes : 0;
  if (listed_ != window.candidates) candidates_ = members(listed_ = window.candidates);
  from_new_ = window.gap == infinity;
  for (Vector* each : {&at_anchor_, &at_start_}) each->assign(modes, 0);
  for (Vector* each : {&hazard_slope_, &slope_}) each->assign(2 * modes, 0);
  for (Vector* each : {&gradient_, &mass_}) each->assign(size, 0);
  for (Vector* each : {&powers_, &falls_}) each->resize(points * modes);
  second_.assign(size * size, 0);
  for (std::size_t j = 0; j < modes; ++j) {
    at_anchor_[j] = modes_.level[j] + modes_.shape[j] * (from_new_ ? window.x : window.x - window.gap);
    if (!from_new_) at_start_[j] = std::exp(at_anchor_[j]);
  }
  log_unit_ = -infinity;
  total_ = 0;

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
    if (panel > 0 && rest_is_negligible(at, total_slope)) return log_unit_ + std::log(total_);
    if (!(width > 0 && width < infinity)) break;
    add_panel(at, width, differentiate);
    if (width == end - at || (at += width) >= end) return log_unit_ + std::log(total_);
  }
  return total_ = not_a_number;
}

void WindowIntegral::add(const CauseWindow& window, const simd::Sums& sums) {
  const std::size_t size = 2 * modes_.size;
  *sums.value += window.weight * integrate(window, true);
  const double unit = 1 / total_;
  for (std::size_t a = 0; a < size; ++a) {
    sums.gradient[a] += window.weight * (gradient_[a] *= unit);
    sums.mass[a] += window.weight * mass_[a] * unit;
    for (std::size_t b = 0; b <= a; ++b)
      sums.information[a * size + b] +=
          window.weight * (gradient_[a] * gradient_[b] - second_[a * size + b] * unit);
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

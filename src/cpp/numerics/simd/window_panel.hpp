// One panel of the integral of some causes' hazard times S, with the nodes of the rule in the lanes.
#pragma once

#include "numerics/simd/elementary.hpp"

namespace pywb::core::simd {
namespace {

// Gauss-Legendre on [0, 1].
constexpr std::size_t panel_nodes = 16, panel_batches = panel_nodes / lanes;
constexpr double panel_places[panel_nodes] = {
    0.005299532504175031, 0.0277124884633837, 0.06718439880608412, 0.1222977958224985,
    0.19106187779867811,  0.2709916111713863, 0.35919822461037054, 0.4524937450811813,
    0.5475062549188188,   0.6408017753896295, 0.7290083888286136,  0.8089381222013219,
    0.8777022041775016,   0.9328156011939159, 0.9722875115366163,  0.994700467495825};
constexpr double panel_weights[panel_nodes] = {
    0.013576229705877088, 0.031126761969323728, 0.0475792558412463,   0.062314485627767036,
    0.07479799440828835,  0.08457825969750132,  0.09130170752246182,  0.09472530522753432,
    0.09472530522753432,  0.09130170752246182,  0.08457825969750132,  0.07479799440828835,
    0.062314485627767036, 0.0475792558412463,   0.031126761969323728, 0.013576229705877088};

// A value at each node.
struct AtNodes {
  V at[panel_batches];

  PYWB_INLINE V& operator[](std::size_t batch) { return at[batch]; }
};

class PanelSums {
 public:
  explicit PanelSums(const WindowPanel& panel) : panel_(panel), modes_(panel.modes) {
    for (std::size_t b = 0; b < panel_batches; ++b) {
      const V at = place_[b] = panel.from + panel.width * load(panel_places + b * lanes);
      V top = splat(-infinity), fall{}, hazard{};
      for (std::size_t j = 0; j < modes_.size; ++j) {
        gain_[j][b] = exp(level(j, b));
        if (panel.at_start) gain_[j][b] *= -expm1(-modes_.shape[j] * at);
        fall += gain_[j][b];
        if (is_candidate(j)) top = at_least(top, level(j, b));
      }
      const bool is_alone = (panel.candidates & (panel.candidates - 1)) == 0;
      for (std::size_t j = 0; j < modes_.size; ++j) {
        share_[j][b] =
            !is_candidate(j) ? V{} : modes_.shape[j] * (is_alone ? splat(1) : exp(level(j, b) - top));
        hazard += share_[j][b];
      }
      const V inverse = 1.0 / hazard;
      for (std::size_t j = 0; j < modes_.size; ++j) share_[j][b] *= inverse;
      log_weight_[b] = top - fall;
      weight_[b] = load(panel_weights + b * lanes) * panel.width * hazard;
    }
  }

  double greatest_log_weight() {
    double all[panel_nodes], greatest = -infinity;
    std::memcpy(all, log_weight_.at, sizeof all);
    for (double one : all) greatest = one > greatest ? one : greatest;
    return greatest;
  }

  double integral(double log_unit) {
    for (std::size_t b = 0; b < panel_batches; ++b) weight_[b] *= exp(log_weight_[b] - log_unit);
    return weighted([](std::size_t) { return splat(1); });
  }

  // After `integral`. With f the integrand, `slope` is f'/f and `second` gathers f''.
  void add_derivatives(double* gradient, double* mass, double* second) {
    const std::size_t size = 2 * modes_.size;
    AtNodes slope[2 * max_window_modes], of_hazard[2 * max_window_modes];
    for (std::size_t j = 0, a = 0; j < modes_.size; ++j, a += 2) {
      const double at_start = panel_.at_start ? panel_.at_start[j] : 0;
      AtNodes first, curved;
      for (std::size_t b = 0; b < panel_batches; ++b) {
        // A node whose weight has underflowed adds nothing, although its H may be infinite.
        const V gain = gain_[j][b] = weight_[b] > 0.0 ? gain_[j][b] : V{};
        const V v = level(j, b), rise = modes_.shape[j] * place_[b], share = share_[j][b];
        first[b] = v * gain + rise * at_start;
        curved[b] = share * v * (2.0 + v) - (v * v * gain + rise * (2.0 * v - rise) * at_start);
        of_hazard[a][b] = share;
        of_hazard[a + 1][b] = share * (1.0 + v);
        slope[a][b] = share - gain;
        slope[a + 1][b] = of_hazard[a + 1][b] - first[b];
      }
      const double by_level = weighted([&](std::size_t b) { return slope[a][b]; });
      const double by_shape = weighted([&](std::size_t b) { return slope[a + 1][b]; });
      gradient[a] += by_level;
      gradient[a + 1] += by_shape;
      mass[a] += weighted([&](std::size_t b) { return gain_[j][b]; });
      mass[a + 1] += weighted([&](std::size_t b) { return first[b]; });
      second[a * size + a] += by_level;
      second[(a + 1) * size + a] += by_shape;
      second[(a + 1) * size + a + 1] += weighted([&](std::size_t b) { return curved[b]; });
    }
    for (std::size_t i = 0; i < size; ++i) {
      for (std::size_t k = 0; k <= i; ++k) {
        second[i * size + k] += weighted(
            [&](std::size_t b) { return slope[i][b] * slope[k][b] - of_hazard[i][b] * of_hazard[k][b]; });
      }
    }
  }

 private:
  PYWB_INLINE bool is_candidate(std::size_t j) const { return (panel_.candidates >> j) & 1; }
  PYWB_INLINE V level(std::size_t j, std::size_t b) { return modes_.level[j] + modes_.shape[j] * place_[b]; }

  template <class Term>
  PYWB_INLINE double weighted(const Term& term) {
    V sum{};
    for (std::size_t b = 0; b < panel_batches; ++b) sum += weight_[b] * term(b);
    return total(sum);
  }

  const WindowPanel& panel_;
  const Modes& modes_;
  AtNodes place_, weight_, log_weight_;
  // Each mode's gain in H since the window's start, and its share of the candidates' hazard.
  AtNodes gain_[max_window_modes], share_[max_window_modes];
};

PYWB_FLATTEN void window_panel(const WindowPanel& panel, bool with_derivatives, double* log_unit,
                               double* sums) {
  // With room to spare, so that a rising integrand seldom needs another unit.
  constexpr double headroom = 42;
  const std::size_t size = with_derivatives ? 2 * panel.modes.size : 0;
  PanelSums nodes(panel);
  if (const double greatest = nodes.greatest_log_weight(); greatest > *log_unit) {
    double factors[lanes];
    store_some(factors, lanes, exp(splat(*log_unit - greatest - headroom)));
    for (std::size_t i = 0; i < 1 + size * (2 + size); ++i) sums[i] *= factors[0];
    *log_unit = greatest + headroom;
  }
  sums[0] += nodes.integral(*log_unit);
  if (with_derivatives) nodes.add_derivatives(sums + 1, sums + 1 + size, sums + 1 + 2 * size);
}

}  // namespace
}  // namespace pywb::core::simd

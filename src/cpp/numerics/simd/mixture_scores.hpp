// The derivatives of the log-likelihood of a Weibull mixture, by hand.
#pragma once

#include "numerics/simd/poly_values.hpp"
#include "numerics/simd/row_sums.hpp"

namespace pywb::core::simd {
namespace {

double mixture_scores(const Rows& rows, const Modes& parts, const double* log_shares, double* const* scores,
                      double* curvatures) {
  // Above the first log H its square would overflow. A part that is so far below the likeliest adds nothing.
  constexpr double greatest_level = 300, negligible = -200;
  const double failed = rows.term == Term::failure ? 1 : 0;
  V value{}, sums[3 * most_value_modes] = {}, offset[most_value_modes];
  for (std::size_t j = 0; j < parts.size; ++j)
    offset[j] = log_shares[j] + failed * log(splat(parts.shape[j]));
  for (std::size_t i = 0, n = rows.size; i < n; i += lanes) {
    const V x = load_some(rows.x + i, n - i, rows.x[i]), weight = load_weights(rows.weight, i, n);
    V level[most_value_modes], cumulative[most_value_modes], chance[most_value_modes], highest{}, whole{};
    for (std::size_t j = 0; j < parts.size; ++j) {
      level[j] = at_most(parts.shape[j] * x + parts.level[j], greatest_level);
      cumulative[j] = exp_normal(at_least(level[j], negligible));
      chance[j] = offset[j] + failed * level[j] - cumulative[j];
      highest = j == 0 ? chance[j] : at_least(highest, chance[j]);
    }
    for (std::size_t j = 0; j < parts.size; ++j) {
      const V below = chance[j] - highest;
      chance[j] = below > negligible ? exp_normal(at_least(below, negligible)) : V{};
      whole += chance[j];
    }
    value += weight * (highest + log(whole) - failed * x);
    const V inverse = 1.0 / whole;
    for (std::size_t j = 0; j < parts.size; ++j) {
      const V share = chance[j] * inverse, u = level[j], excess = cumulative[j] - failed;
      const V by_shape = failed - excess * u, by_scale = parts.shape[j] * excess;
      const V bend = excess + cumulative[j] * u, weighted = weight * share;
      store_some(scores[3 * j] + i, n - i, share * by_shape);
      store_some(scores[3 * j + 1] + i, n - i, share * by_scale);
      store_some(scores[3 * j + 2] + i, n - i, share);
      sums[3 * j] += weighted * (by_shape * by_shape - u * bend);
      sums[3 * j + 1] += weighted * (by_shape * by_scale + parts.shape[j] * bend);
      sums[3 * j + 2] += weighted * (by_scale * by_scale - parts.shape[j] * parts.shape[j] * cumulative[j]);
    }
  }
  for (std::size_t k = 0; k < 3 * parts.size; ++k) curvatures[k] += total(sums[k]);
  return total(value);
}

}  // namespace
}  // namespace pywb::core::simd

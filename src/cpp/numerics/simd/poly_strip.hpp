// Failures are summed a strip at a time, in three short loops: the exponentials, the modes' shares, and g g'.
// A single loop is too long for a processor to overlap its steps, and has more sums than there are registers.
#pragma once

#include "numerics/simd/poly_tally.hpp"

namespace pywb::core::simd {
namespace {

// 16 batches of four modes take 9 kB with AVX-512, and so stay in the first-level cache.
constexpr std::size_t strip_batches = 16;

// The first and the last loop, and what they exchange with the middle one.
template <std::size_t J>
class Strip {
 public:
  PYWB_INLINE Strip(Tally<J>& tally, const Rows& rows, std::size_t first, std::size_t batches)
      : tally_(tally), batches_(batches) {
    for (std::size_t k = 0; k < batches; ++k) {
      const V x = Batch(rows, first + k * lanes).x;
      PYWB_UNROLL for (std::size_t j = 0; j < J; ++j) values_[k][j] = exp_in_reach(tally.level(j, x));
    }
  }

  PYWB_INLINE V cumulative(std::size_t batch, std::size_t j) const { return values_[batch][j]; }

  // Keeps the tally's g, in place of the batch's exponentials.
  PYWB_INLINE void keep(std::size_t batch, V weight) {
    PYWB_UNROLL for (std::size_t i = 0; i < 2 * J; ++i) values_[batch][i] = tally_.g[i];
    values_[batch][2 * J] = weight;
  }

  // Adds g g' to the tally, one mode's two rows at a time.
  template <std::size_t row = 0>
  PYWB_INLINE void add_outer() {
    V* const sums = tally_.outer + row * (row + 1) / 2;
    V upper[row + 1], lower[row + 2];
    PYWB_UNROLL for (std::size_t i = 0; i <= row; ++i) upper[i] = sums[i];
    PYWB_UNROLL for (std::size_t i = 0; i <= row + 1; ++i) lower[i] = sums[row + 1 + i];
    for (std::size_t k = 0; k < batches_; ++k) {
      const V* const g = values_[k];
      const V weight = g[2 * J], above = weight * g[row], below = weight * g[row + 1];
      PYWB_UNROLL for (std::size_t i = 0; i <= row; ++i) upper[i] += above * g[i];
      PYWB_UNROLL for (std::size_t i = 0; i <= row + 1; ++i) lower[i] += below * g[i];
    }
    PYWB_UNROLL for (std::size_t i = 0; i <= row; ++i) sums[i] = upper[i];
    PYWB_UNROLL for (std::size_t i = 0; i <= row + 1; ++i) sums[row + 1 + i] = lower[i];
    if constexpr (row + 2 < 2 * J) add_outer<row + 2>();
  }

 private:
  Tally<J>& tally_;
  const std::size_t batches_;
  V values_[strip_batches][2 * J + 1];
};

// A number of modes that is known only at run time has no room here, so the middle loop does it all.
template <>
class Strip<0> {
 public:
  PYWB_INLINE Strip(Tally<0>& tally, const Rows&, std::size_t, std::size_t) : tally_(tally) {}

  PYWB_INLINE V cumulative(std::size_t, std::size_t j) const { return exp_in_reach(tally_.u[j]); }
  PYWB_INLINE void keep(std::size_t, V weight) { tally_.add_outer(weight); }
  PYWB_INLINE void add_outer() {}

 private:
  Tally<0>& tally_;
};

}  // namespace
}  // namespace pywb::core::simd

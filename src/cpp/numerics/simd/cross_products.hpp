// The sums of products that make up X'WX.
#pragma once

#include "numerics/simd/vector.hpp"

namespace pywb::core::simd {
namespace {

// Several columns at a time, so that each load of `left` serves them all and their sums do not wait on each
// other.
template <std::size_t width>
PYWB_INLINE void add_products(const double* left, const double* const* columns, std::size_t n, double* sums) {
  V sum[width] = {};
  std::size_t i = 0;
  for (; i + lanes <= n; i += lanes) {
    const V x = load(left + i);
    PYWB_UNROLL
    for (std::size_t k = 0; k < width; ++k) sum[k] += x * load(columns[k] + i);
  }
  for (std::size_t k = 0; k < width; ++k) {
    if (i < n) sum[k] += load_some(left + i, n - i, 0) * load_some(columns[k] + i, n - i, 0);
    sums[k] += total(sum[k]);
  }
}

void cross_products(const double* left, const double* const* columns, std::size_t count, std::size_t n,
                    double* sums) {
  std::size_t k = 0;
  for (; k + 4 <= count; k += 4) add_products<4>(left, columns + k, n, sums + k);
  for (; k < count; ++k) add_products<1>(left, columns + k, n, sums + k);
}

// A tile of X'WX has as many sums as there are registers to spare, so that each load serves several.
constexpr std::size_t tile = lanes == 8 ? 4 : 3;

// The tile whose corner is at this row and column. One that overhangs the matrix repeats its last column.
template <bool is_diagonal>
PYWB_INLINE void add_tile(const double* weight, const double* const* columns, std::size_t count,
                          std::size_t n, std::size_t row, std::size_t column, double* sums) {
  const double *down[tile], *across[tile];
  for (std::size_t k = 0; k < tile; ++k) {
    down[k] = columns[row + k < count ? row + k : count - 1];
    across[k] = columns[column + k < count ? column + k : count - 1];
  }
  V sum[tile][tile] = {};
  const auto add = [&](std::size_t i, std::size_t rest) {
    const V w = load_some(weight + i, rest, 0);
    V right[tile];
    PYWB_UNROLL for (std::size_t k = 0; k < tile; ++k) right[k] = load_some(across[k] + i, rest, 0);
    PYWB_UNROLL for (std::size_t j = 0; j < tile; ++j) {
      const V left = w * (is_diagonal ? right[j] : load_some(down[j] + i, rest, 0));
      PYWB_UNROLL for (std::size_t k = 0; k < (is_diagonal ? j + 1 : tile); ++k) sum[j][k] += left * right[k];
    }
  };
  std::size_t i = 0;
  for (; i + lanes <= n; i += lanes) add(i, lanes);
  if (i < n) add(i, n - i);
  PYWB_UNROLL for (std::size_t j = 0; j < tile; ++j) {
    PYWB_UNROLL for (std::size_t k = 0; k < (is_diagonal ? j + 1 : tile); ++k) {
      if (row + j < count) sums[(row + j) * count + column + k] += total(sum[j][k]);
    }
  }
}

PYWB_FLATTEN void weighted_products(const double* weight, const double* const* columns, std::size_t count,
                                    std::size_t n, double* sums) {
  for (std::size_t row = 0; row < count; row += tile) {
    for (std::size_t column = 0; column < row; column += tile)
      add_tile<false>(weight, columns, count, n, row, column, sums);
    add_tile<true>(weight, columns, count, n, row, row, sums);
  }
}

void multiply(const double* a, const double* b, std::size_t n, double* out) {
  for (std::size_t i = 0; i < n; i += lanes)
    store_some(out + i, n - i, load_some(a + i, n - i, 0) * load_some(b + i, n - i, 0));
}

void add_multiple(double factor, const double* x, std::size_t n, double* out) {
  for (std::size_t i = 0; i < n; i += lanes)
    store_some(out + i, n - i, splat(factor) * load_some(x + i, n - i, 0) + load_some(out + i, n - i, 0));
}

}  // namespace
}  // namespace pywb::core::simd

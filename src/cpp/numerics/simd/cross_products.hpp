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

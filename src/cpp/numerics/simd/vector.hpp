// The vector type of one instruction set: PYWB_LANES doubles on compiler vector extensions, or a plain
// double. Everything here and in the headers built on it has internal linkage, and calls no inline library
// function.
#pragma once

#include <cstring>

#include "numerics/simd/kernels.hpp"

#if PYWB_LANES > 1 && defined(__x86_64__)
#include <immintrin.h>
#endif

#ifdef __GNUC__
#define PYWB_INLINE inline __attribute__((always_inline))
#define PYWB_FLATTEN __attribute__((flatten))
#define PYWB_UNROLL _Pragma("GCC unroll 10")
#else
#define PYWB_INLINE inline
#define PYWB_FLATTEN
#define PYWB_UNROLL
#endif

namespace pywb::core::simd {
namespace {

constexpr std::size_t lanes = PYWB_LANES;

#if PYWB_LANES > 1
typedef double V __attribute__((vector_size(8 * PYWB_LANES), may_alias));
typedef std::uint64_t Bits __attribute__((vector_size(8 * PYWB_LANES)));
#else
using V = double;
using Bits = std::uint64_t;
#endif

PYWB_INLINE V splat(double x) { return x - V{}; }

PYWB_INLINE Bits bits_of(V x) {
  Bits bits;
  std::memcpy(&bits, &x, sizeof bits);
  return bits;
}

PYWB_INLINE V from_bits(Bits bits) {
  V x;
  std::memcpy(&x, &bits, sizeof x);
  return x;
}

PYWB_INLINE V load(const double* from) {
  V x;
  std::memcpy(&x, from, sizeof x);
  return x;
}

// The first `count` lanes from memory, and `fill` in the rest.
PYWB_INLINE V load_some(const double* from, std::size_t count, double fill) {
  if (count >= lanes) return load(from);
#if PYWB_LANES == 8
  return _mm512_mask_loadu_pd(splat(fill), static_cast<__mmask8>((1u << count) - 1), from);
#else
  double values[lanes];
  for (std::size_t i = 0; i < lanes; ++i) values[i] = i < count ? from[i] : fill;
  return load(values);
#endif
}

PYWB_INLINE void store_some(double* to, std::size_t count, V x) {
  if (count >= lanes) {
    std::memcpy(to, &x, sizeof x);
  } else {
#if PYWB_LANES == 8
    _mm512_mask_storeu_pd(to, static_cast<__mmask8>((1u << count) - 1), x);
#else
    std::memcpy(to, &x, count * sizeof(double));
#endif
  }
}

// A NaN in x comes through.
#if PYWB_LANES == 8
PYWB_INLINE V at_most(V x, V limit) { return _mm512_maskz_min_pd(0xff, limit, x); }
PYWB_INLINE V at_least(V x, V limit) { return _mm512_maskz_max_pd(0xff, limit, x); }
#elif PYWB_LANES == 4
PYWB_INLINE V at_most(V x, V limit) { return _mm256_min_pd(limit, x); }
PYWB_INLINE V at_least(V x, V limit) { return _mm256_max_pd(limit, x); }
#else
PYWB_INLINE V at_most(V x, V limit) { return limit < x ? limit : x; }
PYWB_INLINE V at_least(V x, V limit) { return limit > x ? limit : x; }
#endif
#if PYWB_LANES > 1
PYWB_INLINE V at_most(V x, double limit) { return at_most(x, splat(limit)); }
PYWB_INLINE V at_least(V x, double limit) { return at_least(x, splat(limit)); }
#endif

PYWB_INLINE V magnitude(V x) { return from_bits(bits_of(x) & 0x7fffffffffffffffu); }

// Whether low <= x <= high in every lane.
PYWB_INLINE bool all_within(V x, double low, double high) {
#if PYWB_LANES == 8
  return _mm512_mask_cmp_pd_mask(_mm512_cmp_pd_mask(x, splat(low), _CMP_GE_OQ), x, splat(high), _CMP_LE_OQ) ==
         0xff;
#elif PYWB_LANES == 4
  return _mm256_movemask_pd(reinterpret_cast<__m256d>((x >= low) & (x <= high))) == 0xf;
#elif PYWB_LANES == 2
  const auto inside = (x >= low) & (x <= high);
  return (inside[0] & inside[1]) != 0;
#else
  return x >= low && x <= high;
#endif
}

PYWB_INLINE double total(V x) {
#if PYWB_LANES == 8
  typedef double Half __attribute__((vector_size(32)));
  const Half half = Half{x[0], x[1], x[2], x[3]} + Half{x[4], x[5], x[6], x[7]};
  return (half[0] + half[2]) + (half[1] + half[3]);
#elif PYWB_LANES == 4
  return (x[0] + x[2]) + (x[1] + x[3]);
#elif PYWB_LANES == 2
  return x[0] + x[1];
#else
  return x;
#endif
}

}  // namespace
}  // namespace pywb::core::simd

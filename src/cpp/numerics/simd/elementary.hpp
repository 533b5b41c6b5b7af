// exp, log, expm1 and log1p on vectors, within 2 ulp over every double.
#pragma once

#include "numerics/constants.hpp"
#include "numerics/simd/vector.hpp"

namespace pywb::core::simd {
namespace {

// ln 2 in two parts. The first has 32 bits, so its product with any exponent is exact.
constexpr double ln2_high = 0x1.62e42fee00000p-1, ln2_low = 0x1.a39ef35793c76p-33;
constexpr double log2_e = 1.4426950408889634;
// Adding this rounds to an integer, and leaves that integer in the low bits.
constexpr double rounder = 0x1.8p52;
constexpr std::uint64_t fraction_bits = 0x000fffffffffffffu, one_bits = 0x3ff0000000000000u;

PYWB_INLINE V power_of_two(V rounded) { return from_bits((bits_of(rounded) + 1023) << 52); }

// e^r - 1 - r for |r| <= ln(2)/2, as r^2 times a Chebyshev fit that is good to 2e-18.
PYWB_INLINE V exp_remainder(V r) {
  const V r2 = r * r;
  V even = 2.0915442297780116e-09 * r2 + 2.75572718102198e-07;
  V odd = 2.5106274733573296e-08 * r2 + 2.755725283351691e-06;
  even = even * r2 + 2.4801587327007187e-05;
  odd = odd * r2 + 0.00019841269876864356;
  even = even * r2 + 0.0013888888888883327;
  odd = odd * r2 + 0.008333333333325544;
  even = even * r2 + 0.04166666666666667;
  odd = odd * r2 + 0.1666666666666667;
  return r2 * ((even * r2 + odd * r) + 0.5);
}

// x = k ln 2 + high - low.
struct Reduced {
  V rounded, k, high, low;

  PYWB_INLINE explicit Reduced(V x)
      : rounded(x * log2_e + rounder), k(rounded - rounder), high(x - k * ln2_high), low(k * ln2_low) {}

  PYWB_INLINE V exp_of_rest() const {
    const V r = high - low;
    return 1.0 + (r + exp_remainder(r));
  }
};

// For |x| <= 708, where the result is a normal number.
PYWB_INLINE V exp_normal(V x) {
  const Reduced reduced(x);
#if PYWB_LANES == 8
  return _mm512_maskz_scalef_pd(0xff, reduced.exp_of_rest(), reduced.k);
#else
  return reduced.exp_of_rest() * power_of_two(reduced.rounded);
#endif
}

PYWB_INLINE V exp(V x) {
#if PYWB_LANES < 8
  if (all_within(x, -708, 708)) return exp_normal(x);
#endif
  // Results that underflow to 0 are not computed, because processors take a slow path for them.
  const auto vanishes = x < -745.2;
  const Reduced reduced(vanishes ? V{} : at_most(x, 710.0));
#if PYWB_LANES == 8
  const V result = _mm512_maskz_scalef_pd(0xff, reduced.exp_of_rest(), reduced.k);
#else
  // 2^k can be out of range when the result is not, so it goes in as two factors.
  const V half = reduced.k * 0.5 + rounder;
  const V result =
      reduced.exp_of_rest() * power_of_two(half) * power_of_two(reduced.k - (half - rounder) + rounder);
#endif
  return vanishes ? V{} : result;
}

PYWB_INLINE V expm1(V x) {
  const auto tiny = magnitude(x) < 0x1p-54;
  const Reduced reduced(tiny ? V{} : at_least(at_most(x, 710.0), -40.0));
  const V half = power_of_two(reduced.rounded - 1.0);  // 2^k itself overflows at k = 1024.
  const V rest = exp_remainder(reduced.high - reduced.low) - reduced.low;
  return tiny ? x : 2.0 * (((half - 0.5) + half * reduced.high) + half * rest);
}

// log(x) + shift * ln 2 + extra, for a positive normal x and a tiny `extra`.
PYWB_INLINE V log_normal(V x, V shift = V{}, V extra = V{}) {
  // x = 2^k (1 + f) with 1 + f in [sqrt(1/2), sqrt(2)), and log(1 + f) = 2 atanh(s).
  constexpr std::uint64_t root_half = 0x3fe6a09e667f3bcdu;
  const Bits moved = bits_of(x) + (one_bits - root_half);
  const V k = from_bits((moved >> 52) | 0x4330000000000000u) - (0x1p52 + 1023) + shift;
  const V f = from_bits((moved & fraction_bits) + root_half) - 1.0;
  const V s = f / (2.0 + f), z = s * s, z2 = z * z;
  const V even =
      ((0.14617807153417325 * z2 + 0.1818289243253687) * z2 + 0.28571428626253836) * z2 + 0.666666666666667;
  const V odd = (0.15331611722055008 * z2 + 0.22222211089379496) * z2 + 0.3999999999989889;
  // 2s = f - f^2/2 + s f^2/2, which keeps the division's rounding out of the leading terms.
  const V square = 0.5 * f * f;
  const V small = s * (square + (even * z + odd * z2)) + (k * ln2_low + extra);
  return k * ln2_high + (f - (square - small));
}

PYWB_INLINE V log_plus(V x, V extra) {
  if (all_within(x, smallest_normal, largest)) return log_normal(x, V{}, extra);
  const auto subnormal = x < smallest_normal;
  const V result = log_normal(subnormal ? x * 0x1p54 : x, subnormal ? splat(-54) : V{}, extra);
  return x > 0.0 ? (x < infinity ? result : x) : splat(0) == x ? splat(-infinity) : splat(not_a_number);
}

PYWB_INLINE V log(V x) { return log_plus(x, V{}); }

PYWB_INLINE V log1p(V x) {
  // The second argument restores what the rounding of 1 + x lost.
  const V sum = 1.0 + x;
  return magnitude(x) < 0x1p-54 ? x : log_plus(sum, (x - (sum - 1.0)) / sum);
}

// log(1 - e^-x). Below ln 2 the subtraction cancels, above it the logarithm does; one logarithm serves both.
PYWB_INLINE V log1mexp(V x) {
  const auto near = x < ln2;
  const V tail = exp(-x), rest = 1.0 - tail;
  return log_plus(near ? -expm1(-x) : rest, near ? V{} : ((1.0 - rest) - tail) / rest);
}

// log(a / b). The quotient keeps the digits that log a - log b cancels, unless it leaves the normal range.
PYWB_INLINE V log_ratio(V a, V b) {
  const V ratio = a / b;
  if (all_within(ratio, smallest_normal, largest)) return log_normal(ratio);
  const V apart = log(a) - log(b);
  return ratio >= smallest_normal ? (ratio <= largest ? log_normal(ratio) : apart) : apart;
}

template <V (*function)(V)>
void map(const double* x, std::size_t n, double* out) {
  for (std::size_t i = 0; i < n; i += lanes) store_some(out + i, n - i, function(load_some(x + i, n - i, 1)));
}

void map_log_ratio(const double* x, double reference, std::size_t n, double* out) {
  for (std::size_t i = 0; i < n; i += lanes) {
    store_some(out + i, n - i, log_ratio(load_some(x + i, n - i, reference), splat(reference)));
  }
}

std::size_t run_between(const double* x, std::size_t n, double low, double high) {
  const auto positive = [](V gap) { return all_within(gap, smallest_normal, infinity); };
  std::size_t i = 0;
  while (i + lanes <= n && positive(load(x + i) - low) && positive(high - load(x + i))) i += lanes;
  while (i < n && x[i] > low && x[i] < high) ++i;
  return i;
}

}  // namespace
}  // namespace pywb::core::simd

// The passes over plain rows that fit one Weibull, and a regression of a location-scale family.
#pragma once

#include "numerics/constants.hpp"
#include "numerics/simd/normal_tail.hpp"

namespace pywb::core::simd {
namespace {

// 1 for each flag that is set and 0 for the others, in the first `count` lanes.
PYWB_INLINE V load_flags(const std::uint8_t* flags, std::size_t count) {
#if PYWB_LANES == 8
  std::uint64_t bytes = 0;
  if (count >= lanes) std::memcpy(&bytes, flags, lanes);
  for (std::size_t i = 0; count < lanes && i < count; ++i) bytes |= std::uint64_t{flags[i]} << (8 * i);
  return _mm512_maskz_cvtepi32_pd(0xff,
                                  _mm256_cvtepu8_epi32(_mm_cvtsi64_si128(static_cast<long long>(bytes))));
#else
  double values[lanes];
  PYWB_UNROLL for (std::size_t i = 0; i < lanes; ++i) values[i] = i < count ? flags[i] : 0;
  return load(values);
#endif
}

// The rows' weights, which are 0 in the lanes beyond the last row.
PYWB_INLINE V load_weights(const double* weight, std::size_t i, std::size_t n) {
  static constexpr double ones[max_lanes] = {1, 1, 1, 1, 1, 1, 1, 1};
  return load_some(weight ? weight + i : ones, n - i, 0);
}

void extremes(const double* x, std::size_t n, double* least, double* greatest) {
  V low = splat(x[0]), high = low;
  for (std::size_t i = 0; i < n; i += lanes) {
    const V values = load_some(x + i, n - i, x[0]);
    low = at_most(low, values);
    high = at_least(high, values);
  }
  double lows[lanes], highs[lanes];
  store_some(lows, lanes, low);
  store_some(highs, lanes, high);
  for (std::size_t i = 0; i < lanes; ++i) {
    if (i == 0 || lows[i] < *least) *least = lows[i];
    if (i == 0 || highs[i] > *greatest) *greatest = highs[i];
  }
}

void failure_weights(const std::uint8_t* failed, const double* weight, std::size_t n, double* out) {
  for (std::size_t i = 0; i < n; i += lanes)
    store_some(out + i, n - i, load_flags(failed + i, n - i) * load_weights(weight, i, n));
}

void failure_sums(const double* x, const std::uint8_t* failed, const double* weight, std::size_t n,
                  double* sums) {
  V sum[3] = {};
  for (std::size_t i = 0; i < n; i += lanes) {
    const V w = load_flags(failed + i, n - i) * load_weights(weight, i, n), at = load_some(x + i, n - i, 0);
    sum[0] += w;
    sum[1] += w * at;
    sum[2] += w * at * at;
  }
  for (std::size_t k = 0; k < 3; ++k) sums[k] += total(sum[k]);
}

void power_sums(const double* x, const double* weight, std::size_t n, double shape, double* sums) {
  // Below this a row adds nothing, and its products would be subnormal, which is slow.
  constexpr double least = -600;
  V sum[power_moments] = {};
  for (std::size_t i = 0; i < n; i += lanes) {
    const V z = at_least(shape * load_some(x + i, n - i, 0), least), square = z * z;
    V even = exp_normal(z) * load_weights(weight, i, n), odd = even * z;
    PYWB_UNROLL for (std::size_t k = 0; k < power_moments; k += 2) {
      sum[k] += even;
      sum[k + 1] += odd;
      even *= square;
      odd *= square;
    }
  }
  PYWB_UNROLL for (std::size_t k = 0; k < power_moments; ++k) sums[k] += total(sum[k]);
}

void cutoff_sums(const double* x, const double* weight, std::size_t n, double shape, double level,
                 double* sums) {
  // Beyond this log H the term is below 1e-170, so a row with no cutoff needs no branch of its own.
  constexpr double greatest = 6;
  V sum[6] = {};
  for (std::size_t i = 0; i < n; i += lanes) {
    const V at = at_most(load_some(x + i, n - i, 0), (greatest - level) / shape),
            w = load_weights(weight, i, n);
    const V cumulative = exp(shape * at + level), failed = -expm1(-cumulative);
    const V ratio = cumulative * (1.0 - failed) / failed;
    const V slope = -w * ratio, curvature = slope * (1.0 - cumulative - ratio);
    sum[0] -= w * log(failed);
    sum[1] += slope;
    sum[2] += slope * at;
    sum[3] += curvature;
    sum[4] += curvature * at;
    sum[5] += curvature * at * at;
  }
  for (std::size_t k = 0; k < 6; ++k) sums[k] += total(sum[k]);
}

void centred_sums(const double* x, std::size_t n, double centre, double unit, double* sums) {
  V first{}, second{};
  for (std::size_t i = 0; i < n; i += lanes) {
    const V at = (load_some(x + i, n - i, centre) - centre) * unit;
    first += at;
    second += at * at;
  }
  sums[0] += total(first);
  sums[1] += total(second);
}

void standardise(const double* x, std::size_t n, double centre, double spread, double* out) {
  for (std::size_t i = 0; i < n; i += lanes)
    store_some(out + i, n - i, (load_some(x + i, n - i, centre) - centre) / spread);
}

struct RowTerm {
  V value, slope, curvature;  // The last is minus the second derivative.
};

// The log density of a failure at z, or the log reliability of a suspension. Constants are left out.
template <Noise noise>
PYWB_INLINE RowTerm row_term(V z, V failed) {
  if constexpr (noise == Noise::smallest_extreme) {
    const V cumulative = exp(z);
    return {failed * z - cumulative, failed - cumulative, cumulative};
  } else {
    const auto is_failure = failed > 0.0, is_early = z < 0.0;
    const V size = magnitude(z), half_square = 0.5 * z * z;
    const NormalHazard far(size);
    const V density = exp(-half_square) * 0.3989422804014327, early_share = density / far.hazard;
    const V hazard = is_early ? density / (1.0 - early_share) : far.hazard;
    const V log_left = is_early ? log1p(-early_share) : -half_square - 0.9189385332046728 - log(far.hazard);
    return {is_failure ? -half_square : log_left, is_failure ? -z : -hazard,
            is_failure ? splat(1) : hazard * (is_early ? hazard - z : far.excess)};
  }
}

template <Noise noise>
double terms_of(const PredictedRows& rows, const double* coefficients, double* slope, double* curvature) {
  // Many columns are read a few at a time, which is as many as the processor fetches ahead.
  constexpr std::size_t few = 4;
  const std::size_t n = rows.size;
  std::size_t done = 0;
  for (; rows.width - done > few; done += few) {
    for (std::size_t i = 0; i < n; i += lanes) {
      V z = done > 0 ? load_some(slope + i, n - i, 0) : V{};
      PYWB_UNROLL for (std::size_t k = 0; k < few; ++k) z +=
          coefficients[done + k] * load_some(rows.columns[done + k] + i, n - i, 0);
      store_some(slope + i, n - i, z);
    }
  }
  V value{};
  for (std::size_t i = 0; i < n; i += lanes) {
    V z = done > 0 ? load_some(slope + i, n - i, 0) : V{};
    for (std::size_t k = done; k < rows.width; ++k)
      z += coefficients[k] * load_some(rows.columns[k] + i, n - i, 0);
    const V weight = load_weights(rows.weight, i, n);
    // A row with no units must add nothing, even if its term overflows.
    const RowTerm term = row_term<noise>(weight > 0.0 ? z : V{}, load_flags(rows.failed + i, n - i));
    value += weight * term.value;
    store_some(slope + i, n - i, weight * term.slope);
    store_some(curvature + i, n - i, weight * term.curvature);
  }
  return total(value);
}

double predicted_terms(Noise noise, const PredictedRows& rows, const double* coefficients, double* slope,
                       double* curvature) {
  return noise == Noise::normal ? terms_of<Noise::normal>(rows, coefficients, slope, curvature)
                                : terms_of<Noise::smallest_extreme>(rows, coefficients, slope, curvature);
}

}  // namespace
}  // namespace pywb::core::simd

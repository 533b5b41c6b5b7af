// The fused poly-Weibull kernel: log-likelihood, score and information in one pass.
//
// In the local coordinates of `Sums`, H_j has the derivatives H_j (1, u_j) and H_j (1, u_j, u_j^2). With
// p_j = shape_j H_j / D, log D has the gradient g = p_j (1, 1 + u_j), and as its Hessian the blocks
// p_j (1, 1 + u_j, 2 u_j + u_j^2) less g g'. Since the p_j add to 1, the sums of g are row sums of g g'.
#pragma once

#include "numerics/simd/poly_strip.hpp"

namespace pywb::core::simd {
namespace {

// With D / (largest shape) in this range, what was taken as absent is below rounding error.
constexpr double least_rate = 1e-100, most_rate = 1e100;

// The sum of logarithms as the logarithm of a product, with the exponent kept apart.
struct Product {
  V fraction = splat(1);
  Bits exponents{};
  double factors = 0;

  PYWB_INLINE void multiply(V factor) {
    const Bits bits = bits_of(fraction * factor);
    exponents += bits >> 52;
    fraction = from_bits((bits & fraction_bits) | one_bits);
    ++factors;
  }
  PYWB_INLINE V logarithm() const {
    return log_normal(fraction, from_bits(exponents | 0x4330000000000000u) - (0x1p52 + 1023 * factors));
  }
};

// With one mode, log D is linear in u, and needs no division.
void sum_single_failures(const Rows& rows, const Modes& modes, const Sums& sums) {
  V memory[Tally<1>::slots], count{};
  Tally<1> tally(modes, memory);
  for (std::size_t i = 0; i < rows.size; i += lanes) {
    const Batch batch(rows, i);
    const V u = tally.level(0, batch.x);
    count += batch.weight;
    tally.value += batch.weight * u;
    if (rows.term == Term::failure) tally.add_exposure(0, weighted_exp(batch.weight, u), at_least(u, -1e3));
  }
  tally.flush_blocks(sums, true);
  const double failures = total(count), moment = total(tally.value);
  *sums.value += moment + total(count * log(splat(modes.shape[0])));
  sums.gradient[0] += failures;
  sums.gradient[1] += failures + moment;
  sums.information[3] += failures;
  sums.mass[0] += failures;
  sums.mass[1] += moment;
}

template <std::size_t J>
void sum_failures(const Rows& rows, const Modes& modes, const Sums& sums, V* scratch) {
  V memory[Tally<J>::slots];
  Tally<J> t(modes, J ? memory : scratch);
  const double exposed = rows.term == Term::failure;
  double steepest = 0;
  for (std::size_t j = 0; j < t.count; ++j) steepest = modes.shape[j] > steepest ? modes.shape[j] : steepest;
  const V log_steepest = log(splat(steepest));
  const bool ordinary = steepest > 1e-20 && steepest < 1e20;
  Product product;

  for (std::size_t first = 0; first < rows.size; first += strip_batches * lanes) {
    const std::size_t left = (rows.size - first + lanes - 1) / lanes;
    const std::size_t batches = left < strip_batches ? left : strip_batches;
    Strip<J> strip(t, rows, first, batches);
    for (std::size_t k = 0; k < batches; ++k) {
      const Batch batch(rows, first + k * lanes);
      V rate{}, highest = splat(-reach);
      PYWB_UNROLL for (std::size_t j = 0; j < t.count; ++j) {
        t.u[j] = at_least(t.level(j, batch.x), -reach);
        highest = at_least(highest, t.u[j]);
        const V cumulative = strip.cumulative(k, j);
        t.second[j] = cumulative * batch.weight * exposed;
        t.g[2 * j] = modes.shape[j] * cumulative;
        rate += t.g[2 * j];
      }
      if (!(ordinary &&
            all_within(highest < reach ? rate : V{}, least_rate * steepest, most_rate * steepest))) {
        // Far in a tail: take the largest term of D out as a factor.
        V largest_term = splat(-largest);
        PYWB_UNROLL for (std::size_t j = 0; j < t.count; ++j) {
          t.u[j] = at_least(at_most(t.level(j, batch.x), largest), -largest);
          t.g[2 * j] = t.u[j] + (log(splat(modes.shape[j])) - log_steepest);
          largest_term = at_least(largest_term, t.g[2 * j]);
        }
        rate = V{};
        PYWB_UNROLL for (std::size_t j = 0; j < t.count; ++j) {
          t.second[j] = weighted_exp(batch.weight * exposed, t.u[j]);
          rate += t.g[2 * j] = exp_in_reach(t.g[2 * j] - largest_term);
          t.u[j] = t.g[2 * j] + t.second[j] > 0.0 ? t.u[j] : V{};
        }
        t.value += batch.weight * (largest_term + log_steepest);
      }

      if (rows.weight) {
        t.value += batch.weight * log_normal(rate);
      } else {
        product.multiply(batch.weight > 0.0 ? rate : splat(1));
      }
      const V inverse = 1.0 / rate;
      PYWB_UNROLL for (std::size_t j = 0; j < t.count; ++j) {
        const V share = t.g[2 * j] * inverse, u = t.u[j], moment = t.second[j] * u;
        t.g[2 * j] = share;
        t.g[2 * j + 1] = share * u + share;
        t.block[3 * j] -= t.second[j];
        t.block[3 * j + 1] -= moment;
        t.block[3 * j + 2] += (batch.weight * (t.g[2 * j + 1] + share) - moment) * u;
      }
      strip.keep(k, batch.weight);
    }
    strip.add_outer();
  }
  *sums.value += total(t.value + product.logarithm());
  t.flush_blocks(sums, true);
  t.flush_outer(sums, true);
}

// (H(t) - H(s)) / H(t) for one mode, and the like differences of u H and u^2 H, with no cancellation as s
// nears t.
struct Increase {
  V zeroth, first, second;
  V spread;  // second - first^2 / zeroth, in which the terms in u cancel.

  PYWB_INLINE Increase(V u, V drop) {
    drop = at_most(drop, 1e3);
    const V rest = drop * exp_in_reach(-drop);
    zeroth = -expm1(-drop);
    first = u * zeroth + rest;
    second = u * first + (u - drop) * rest;
    spread = zeroth > 0.0 ? -rest * (drop / zeroth) : V{};
  }
};

PYWB_INLINE V gaps(const Rows& rows, std::size_t i) {
  return load_some(rows.gap + i, rows.size - i, rows.gap[rows.size - 1]);
}

// Survivals and spans do not couple the modes, so they are summed a mode at a time.
void sum_exposures(const Rows& rows, const Modes& modes, const Sums& sums) {
  const std::size_t n = 2 * modes.size;
  for (std::size_t j = 0; j < modes.size; ++j) {
    V zeroth{}, first{}, second{};
    for (std::size_t i = 0; i < rows.size; i += lanes) {
      const Batch batch(rows, i);
      const V u = at_least(modes.shape[j] * batch.x + modes.level[j], -1e3);
      const V cumulative = weighted_exp(batch.weight, u);
      if (rows.term == Term::span) {
        const Increase increase(u, modes.shape[j] * gaps(rows, i));
        zeroth += cumulative * increase.zeroth;
        first += cumulative * increase.first;
        second += cumulative * increase.second;
      } else {
        zeroth += cumulative;
        first += cumulative * u;
        second += cumulative * u * u;
      }
    }
    const double exposure = total(zeroth), moment = total(first);
    *sums.value -= exposure;
    sums.gradient[2 * j] -= exposure;
    sums.gradient[2 * j + 1] -= moment;
    sums.information[2 * j * n + 2 * j] += exposure;
    sums.information[(2 * j + 1) * n + 2 * j] += moment;
    sums.information[(2 * j + 1) * n + 2 * j + 1] += total(second);
    sums.mass[2 * j] += exposure;
    sums.mass[2 * j + 1] += moment;
  }
}

// With G = H(t) - H(s) and r = G / (e^G - 1), log(1 - e^-G) has the gradient r G'/G and the Hessian
// r G''/G - r (G + r) (G'/G)(G'/G)'. The largest H_j is taken out of G as a factor, so the ratios never
// underflow.
template <std::size_t J>
void sum_windows(const Rows& rows, const Modes& modes, const Sums& sums, V* scratch) {
  V memory[Tally<J>::slots];
  Tally<J> t(modes, J ? memory : scratch);
  for (std::size_t i = 0; i < rows.size; i += lanes) {
    const Batch batch(rows, i);
    const V gap = gaps(rows, i);
    V highest = splat(-largest), sum{};
    for (std::size_t j = 0; j < t.count; ++j) {
      t.u[j] = at_least(at_most(t.level(j, batch.x), 2 * reach), -largest);
      highest = at_least(highest, t.u[j]);
    }
    for (std::size_t j = 0; j < t.count; ++j) {
      const V relative = exp_in_reach(t.u[j] - highest);
      const Increase increase(relative > 0.0 ? t.u[j] : V{}, modes.shape[j] * gap);
      sum += t.g[2 * j] = relative * increase.zeroth;
      t.g[2 * j + 1] = relative * increase.first;
      t.second[j] = relative * increase.spread;
    }
    const V log_rise = highest + log(sum), rise = at_most(exp(at_least(log_rise, -50.0)), 1e3);
    t.value += batch.weight * (log_rise < -40.0 ? log_rise : log1mexp(rise));
    const V ratio = rise < reach ? rise / expm1(rise) : V{}, pull = batch.weight * ratio;
    for (std::size_t j = 0; j < t.count; ++j) {
      const V zeroth = t.g[2 * j] /= sum, first = t.g[2 * j + 1] /= sum;
      t.block[3 * j] += pull * zeroth;
      t.block[3 * j + 1] += pull * first;
      // The shape's own entry is formed here, with its part of the outer product: apart, each is of size u^2.
      const V square = zeroth > 0.0 ? first * (first / zeroth) : V{};
      t.block[3 * j + 2] += pull * (t.second[j] / sum + square * (1.0 - (rise + ratio) * zeroth));
      t.mass[2 * j] += magnitude(pull) * zeroth;
      t.mass[2 * j + 1] += magnitude(pull) * first;
    }
    t.add_outer(pull * (rise + ratio));
  }
  *sums.value += total(t.value);
  for (std::size_t i = 1; i < 2 * t.count; i += 2) t.outer[i * (i + 3) / 2] = V{};
  t.flush_blocks(sums, false);
  t.flush_outer(sums, false);
}

void poly_sums(const Rows& rows, const Modes& modes, const Sums& sums, double* scratch) {
  V* const memory = reinterpret_cast<V*>(scratch);
  if (rows.term == Term::survival || rows.term == Term::span) return sum_exposures(rows, modes, sums);
  const bool windows = rows.term == Term::window;
  static_assert(unrolled_modes == 4);
  switch (modes.size) {
    case 1:
      return windows ? sum_windows<1>(rows, modes, sums, memory) : sum_single_failures(rows, modes, sums);
    case 2:
      return (windows ? sum_windows<2> : sum_failures<2>)(rows, modes, sums, memory);
    case 3:
      return (windows ? sum_windows<3> : sum_failures<3>)(rows, modes, sums, memory);
    case 4:
      return (windows ? sum_windows<4> : sum_failures<4>)(rows, modes, sums, memory);
    default:
      return (windows ? sum_windows<0> : sum_failures<0>)(rows, modes, sums, memory);
  }
}

}  // namespace
}  // namespace pywb::core::simd

// What the fused poly-Weibull kernels share: reading rows, and keeping the running sums.
#pragma once

#include "numerics/simd/elementary.hpp"

namespace pywb::core::simd {
namespace {

// A mode with u below -reach is taken as absent, so that no product of two weights is subnormal, which is
// slow.
constexpr double reach = 300;

// The running sums, and one row's values. With J = 0 the number of modes is known only at run time.
template <std::size_t J>
struct Tally {
  static constexpr std::size_t slots = J ? 2 * J * (J + 5) : 1;
  const Modes& modes;
  const std::size_t count;
  V value{};
  V* const block;  // Three for each mode: the Hessian's diagonal block, apart from g g'.
  V* const mass;   // Two for each mode, for windows.
  V* const u;
  V* const second;
  V* const g;
  V* const outer;  // The lower triangle of g g'.

  PYWB_INLINE Tally(const Modes& of, V* memory)
      : modes(of),
        count(J ? J : of.size),
        block(memory),
        mass(block + 3 * count),
        u(mass + 2 * count),
        second(u + count),
        g(second + count),
        outer(g + 2 * count) {
    PYWB_UNROLL for (std::size_t i = 0; i < 2 * count * (count + 5); ++i) memory[i] = V{};
  }

  PYWB_INLINE V level(std::size_t j, V x) const { return modes.shape[j] * x + modes.level[j]; }

  PYWB_INLINE void add_outer(V weight) {
    PYWB_UNROLL for (std::size_t i = 0; i < 2 * count; ++i) {
      const V weighted = weight * g[i];
      PYWB_UNROLL for (std::size_t k = 0; k <= i; ++k) outer[i * (i + 1) / 2 + k] += weighted * g[k];
    }
  }

  PYWB_INLINE void add_exposure(std::size_t j, V cumulative, V at) {
    block[3 * j] -= cumulative;
    block[3 * j + 1] -= cumulative * at;
    block[3 * j + 2] -= cumulative * at * at;
  }

  // Adds the diagonal blocks. An exposure is minus its block's first sum, and so also gives the value and the
  // mass.
  PYWB_INLINE void flush_blocks(const Sums& sums, bool exposure) const {
    const std::size_t n = 2 * count;
    PYWB_UNROLL for (std::size_t j = 0; j < count; ++j) {
      const double zeroth = total(block[3 * j]), first = total(block[3 * j + 1]);
      sums.gradient[2 * j] += zeroth;
      sums.gradient[2 * j + 1] += first;
      sums.information[2 * j * n + 2 * j] -= zeroth;
      sums.information[(2 * j + 1) * n + 2 * j] -= first;
      sums.information[(2 * j + 1) * n + 2 * j + 1] -= total(block[3 * j + 2]);
      if (exposure) *sums.value += zeroth;
      sums.mass[2 * j] += exposure ? -zeroth : total(mass[2 * j]);
      sums.mass[2 * j + 1] += exposure ? -first : total(mass[2 * j + 1]);
    }
  }

  // Adds g g', and for failures the sums of g that it implies.
  PYWB_INLINE void flush_outer(const Sums& sums, bool failures) const {
    const std::size_t n = 2 * count;
    double fixed[J ? 2 * J : 1];
    double* const row_sum = J ? fixed : reinterpret_cast<double*>(g);
    PYWB_UNROLL for (std::size_t i = 0; i < n; ++i) row_sum[i] = 0;
    PYWB_UNROLL for (std::size_t i = 0; i < n; ++i) {
      PYWB_UNROLL for (std::size_t k = 0; k <= i; ++k) {
        const double sum = total(outer[i * (i + 1) / 2 + k]);
        sums.information[i * n + k] += sum;
        if (k % 2 == 0) row_sum[i] += sum;
        if (i % 2 == 0 && k != i) row_sum[k] += sum;
      }
    }
    if (!failures) return;
    PYWB_UNROLL for (std::size_t a = 0; a < n; a += 2) {
      sums.gradient[a] += row_sum[a];
      sums.gradient[a + 1] += row_sum[a + 1];
      sums.information[a * n + a] -= row_sum[a];
      sums.information[(a + 1) * n + a] -= row_sum[a + 1];
      sums.mass[a] += row_sum[a];
      sums.mass[a + 1] += row_sum[a + 1] - row_sum[a];
    }
  }
};

// e^u, or 0 below the reach.
PYWB_INLINE V exp_in_reach(V u) { return u > -reach ? exp_normal(at_most(at_least(u, -reach), reach)) : V{}; }

// Padding repeats the last row with no weight.
struct Batch {
  V x, weight;

  PYWB_INLINE Batch(const Rows& rows, std::size_t i)
      : x(load_some(rows.x + i, rows.size - i, rows.x[rows.size - 1])) {
    static constexpr double ones[max_lanes] = {1, 1, 1, 1, 1, 1, 1, 1};
    weight = load_some(rows.weight ? rows.weight + i : ones, rows.size - i, 0);
  }
};

// weight * e^u, which stays 0 for padding when e^u overflows.
PYWB_INLINE V weighted_exp(V weight, V u) { return weight * exp(weight == 0.0 ? V{} : u); }

}  // namespace
}  // namespace pywb::core::simd

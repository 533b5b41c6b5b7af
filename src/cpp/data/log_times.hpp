// Lives prepared for the fused kernel: logarithms taken once, and rows split by the terms that they add.
#pragma once

#include <array>

#include "data/life_data.hpp"
#include "numerics/simd/kernels.hpp"

namespace pywb::core {

struct TermList {
  Vector x, gap, weight;  // As in simd::Rows. `gap` and `weight` may be empty.

  std::size_t size() const { return x.size(); }
  double weight_at(std::size_t i) const { return weight.empty() ? 1 : weight[i]; }
};

// A row is an exposure from its entry to its lower bound, then a failure or a window; a cutoff is a window of
// negative weight. A late entry makes a span, and not a second survival of negative weight, because H(t) -
// H(entry) would cancel where H is large and lure a search to a false maximum.
struct LogTimes {
  static constexpr std::array terms{simd::Term::failure, simd::Term::hazard, simd::Term::survival,
                                    simd::Term::span, simd::Term::window};

  LogTimes() = default;
  LogTimes(const LifeData& data, double origin);

  TermList& operator[](simd::Term term) { return lists[static_cast<std::size_t>(term)]; }
  const TermList& operator[](simd::Term term) const { return lists[static_cast<std::size_t>(term)]; }
  std::size_t size() const;

  std::array<TermList, terms.size()> lists;
  // x = log((t - origin) / reference). The reference is the greatest age that a unit is known to have
  // reached, where steep modes act, so x is precise there and does not depend on the unit of time.
  double reference = 1;
  double constant =
      0;  // What the log-likelihood has beyond the terms: minus the sum of log t over exact failures.
  double failures = 0;
};

}  // namespace pywb::core

// Rows prepared for any family: split by the probability that each contributes.
#pragma once

#include <array>

#include "data/life_data.hpp"

namespace pywb::core {

enum class Kind {
  exact,    // f(t)
  after,    // S(t)
  before,   // F(t)
  between,  // F(t) - F(from)
};

// Truncation divides by a probability, so it adds a row of negative weight.
struct Observations {
  static constexpr std::array kinds{Kind::exact, Kind::after, Kind::before, Kind::between};

  struct List {
    Vector t, from, weight;        // `from` is only for Kind::between, and `weight` may be empty.
    Vector log_t, log_from;        // Only in a fit, which reads them many times.
    std::vector<std::size_t> row;  // Of the data, if they are `traced`.

    std::size_t size() const { return t.size(); }
    double weight_at(std::size_t i) const { return weight.empty() ? 1 : weight[i]; }
  };

  // A bound at or below `start` is no bound: that is 0 for lives, and otherwise -infinity.
  // A failure at one of the `atoms` has a probability, and not a density.
  Observations(const LifeData& data, double start, const Vector& atoms = {}, bool traced = false);
  Observations() = default;

  void add(Kind kind, double t, double weight, double from = 0);
  std::size_t size() const;

  List& operator[](Kind kind) { return lists[static_cast<std::size_t>(kind)]; }
  const List& operator[](Kind kind) const { return lists[static_cast<std::size_t>(kind)]; }

  std::array<List, kinds.size()> lists;
  double constant = 0;  // What the log-likelihood has beyond the rows.
};

}  // namespace pywb::core

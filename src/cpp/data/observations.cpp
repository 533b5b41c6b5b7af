#include "data/observations.hpp"

#include <algorithm>
#include <cmath>

namespace pywb {
namespace {

// Below this relative width, the density at the middle times the width is more accurate than a difference of
// tails.
constexpr double narrow = 1e-7;

}  // namespace

Observations::Observations(const LifeData& data, double start) {
  const auto add = [&](Kind kind, double t, double weight) {
    List& list = (*this)[kind];
    if (weight != 1 || !list.weight.empty()) {
      list.weight.resize(list.size(), 1);
      list.weight.push_back(weight);
    }
    list.t.push_back(t);
  };
  const auto add_interval = [&](double from, double to, double weight) {
    if (to == infinity) {
      if (from > start) add(Kind::after, from, weight);
    } else if (from <= start) {
      add(Kind::before, to, weight);
    } else if (to - from < narrow * std::abs(to) && start > -infinity) {
      add(Kind::exact, from + (to - from) / 2, weight);
      constant += weight * std::log(to - from);
    } else {
      add(Kind::between, to, weight);
      (*this)[Kind::between].from.push_back(from);
    }
  };
  for (std::size_t i = 0; i < data.size(); ++i) {
    const Row row = data[i];
    if (row.count == 0) continue;
    if (row.exact()) {
      add(Kind::exact, row.lower, row.count);
    } else {
      add_interval(std::max(row.lower, row.entry), std::min(row.upper, row.cutoff), row.count);
    }
    add_interval(row.entry, row.cutoff, -row.count);
  }
}

}  // namespace pywb

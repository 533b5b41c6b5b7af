#include "data/observations.hpp"

#include <algorithm>
#include <cmath>

#include "numerics/threads.hpp"

namespace pywb::core {
namespace {

// Below this relative width, the density at the middle times the width is more accurate than a difference of
// tails.
constexpr double narrow = 1e-7;
// An atom that has been shifted and scaled is only this near its age.
constexpr double atom_rounding = 4 * epsilon;

}  // namespace

void Observations::add(Kind kind, double t, double weight, double from) {
  List& list = (*this)[kind];
  if (weight != 1 || !list.weight.empty()) {
    list.weight.resize(list.size(), 1);
    list.weight.push_back(weight);
  }
  list.t.push_back(t);
  if (kind == Kind::between) list.from.push_back(from);
}

std::size_t Observations::size() const {
  std::size_t rows = 0;
  for (const List& list : lists) rows += list.size();
  return rows;
}

Observations::Observations(const LifeData& data, double start, const Vector& atoms, bool traced) {
  const auto add_interval = [&](double from, double to, double weight) {
    if (to == infinity) {
      if (from > start) add(Kind::after, from, weight);
    } else if (from <= start) {
      add(Kind::before, to, weight);
    } else if (to - from < narrow * std::abs(to) && start > -infinity && atoms.size() <= 1) {
      add(Kind::exact, from + (to - from) / 2, weight);
      constant += weight * std::log(to - from);
    } else {
      add(Kind::between, to, weight, from);
    }
  };
  for (std::size_t i = 0; i < data.size(); ++i) {
    check_interrupt_at(i);
    const Row row = data[i];
    if (row.count == 0) continue;
    if (!row.exact()) {
      add_interval(std::max(row.lower, row.entry), std::min(row.upper, row.cutoff), row.count);
    } else if (std::find(atoms.begin(), atoms.end(), row.lower) != atoms.end()) {
      const double slack = atom_rounding * std::abs(row.lower);
      add_interval(row.lower - slack - smallest_normal, row.lower + slack, row.count);
    } else {
      add(Kind::exact, row.lower, row.count);
    }
    add_interval(row.entry, row.cutoff, -row.count);
    if (!traced) continue;
    for (List& list : lists) {
      while (list.row.size() < list.size()) list.row.push_back(i);
    }
  }
}

}  // namespace pywb::core

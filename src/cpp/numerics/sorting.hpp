// Sorting that Ctrl-C can stop, for lists as long as the data.
#pragma once

#include <algorithm>

#include "numerics/threads.hpp"

namespace pywb::core {

// The same order, with a check for an interrupt every few milliseconds' worth of comparisons.
template <class Less>
auto counting(Less less, std::size_t& comparisons) {
  return [less, &comparisons](const auto& a, const auto& b) {
    check_interrupt_at(++comparisons);
    return less(a, b);
  };
}

template <class List, class Less = std::less<>>
void sort_rows(List& list, Less less = {}) {
  std::size_t comparisons = 0;
  if (std::is_sorted(list.begin(), list.end(), counting(less, comparisons))) return;
  std::sort(list.begin(), list.end(), counting(less, comparisons));
}

template <class List, class Less>
void stable_sort_rows(List& list, Less less) {
  std::size_t comparisons = 0;
  std::stable_sort(list.begin(), list.end(), counting(less, comparisons));
}

}  // namespace pywb::core

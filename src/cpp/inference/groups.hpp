// One fit for each group of rows.
#pragma once

#include "inference/comparison.hpp"

namespace pywb::core {

// Group g has the rows order[starts[g]] to before order[starts[g + 1]]. A message calls row i `numbers[i]`,
// unless that is null.
struct Grouping {
  const std::size_t *order, *starts;
  std::size_t groups;
  const std::size_t* numbers = nullptr;
};

// A group that has no estimate gets its reason, and the others are not affected.
std::vector<Attempt> fit_groups(const Fitter& fitter, const LifeData& data, const Grouping& grouping,
                                int workers);

}  // namespace pywb::core

#include "inference/groups.hpp"

#include <algorithm>

#include "pywb/errors.hpp"

namespace pywb::core {

std::vector<Attempt> fit_groups(const Fitter& fitter, const LifeData& data, const Grouping& grouping,
                                int workers) {
  // A task is a run of groups, since the smallest fits take less time than handing one out.
  const std::size_t run = std::clamp<std::size_t>(grouping.groups / 64, 1, 32);
  std::vector<Attempt> all(grouping.groups);
  parallel_for((grouping.groups + run - 1) / run, workers, 1, [&](std::size_t task) {
    for (std::size_t g = task * run; g < std::min(grouping.groups, (task + 1) * run); ++g) {
      const std::size_t* const rows = grouping.order + grouping.starts[g];
      all[g] = attempt(
          fitter, data.subset(rows, grouping.starts[g + 1] - grouping.starts[g]),
          [&](std::size_t row) { return grouping.numbers ? grouping.numbers[rows[row]] : rows[row]; });
    }
  });
  return all;
}

}  // namespace pywb::core

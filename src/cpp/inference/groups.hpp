// One fit for each group of rows.
#pragma once

#include "inference/comparison.hpp"
#include "inference/replicates.hpp"

namespace pywb::core {

// Group g has the rows order[starts[g]] to before order[starts[g + 1]]. A message calls row i `numbers[i]`,
// unless that is null.
struct Grouping {
  const std::size_t *order, *starts;
  std::size_t groups;
  const std::size_t* numbers = nullptr;
};

struct GroupColumns {
  std::vector<ReplicateStatus> statuses;
  Vector loglik;
  std::vector<std::size_t> forms;   // Each group's place in `families`.
  std::vector<FamilyPtr> families;  // Null stands for no estimate.
  Vector values, errors;            // End to end.
  // The notes, or the reason for failing, of the groups that have any.
  std::vector<std::pair<std::size_t, std::vector<std::string>>> notes;
};

// A group that has no estimate gets its reason, and the others are not affected.
GroupColumns fit_groups(const Fitter& fitter, const LifeData& data, const Grouping& grouping, int workers);

}  // namespace pywb::core

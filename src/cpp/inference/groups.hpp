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

  const std::size_t* rows(std::size_t g) const { return order + starts[g]; }
  std::size_t size(std::size_t g) const { return starts[g + 1] - starts[g]; }
  std::size_t number(std::size_t g, std::size_t row) const {
    return numbers ? numbers[rows(g)[row]] : rows(g)[row];
  }
};

// The order and the starts of a Grouping, from each row's group.
void group_rows(const std::uint32_t* codes, std::size_t rows, std::size_t groups, std::size_t* order,
                std::size_t* starts);

// Runs the task for consecutive runs of groups, since the smallest take less time than handing one out. It is
// given the number of the run, of which there are `run_count`, its first group and the end of them.
std::size_t run_count(std::size_t groups);
void for_runs(std::size_t groups, int workers,
              const std::function<void(std::size_t, std::size_t, std::size_t)>& task);

// What must be said of a group that has no more failures than estimates.
Remark few_failures_note(double failures);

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

// The population that many groups' Weibull lives come from, and what each group borrows from it.
#pragma once

#include "inference/pooling/group_posterior.hpp"

namespace pywb::core {

struct Population {
  GroupPrior estimate;
  std::vector<GroupPrior> possible;  // Equally likely. Among many groups it has only the estimate.
  double groups;                     // Those that it was estimated from.

  // The standard deviation of the log scale over all the groups, and its correlation with the log shape.
  double scale_spread() const;
  double correlation() const;
};

// By the marginal likelihood, times a prior that is flat in each spread and so keeps it above 0. Groups that
// lie far outside are left out. `shape` is NaN unless it is known. Throws NoMaximumError if the data are too
// few.
Population fit_population(const std::vector<WeibullSummary>& groups, double shape, int workers);

struct PooledGroup {
  std::vector<ShapeAndScale> draws;  // Equally likely.
  bool is_outlier;                   // It then borrows next to nothing.
};

PooledGroup pooled_group(const WeibullSummary& summary, const Population& population);

}  // namespace pywb::core

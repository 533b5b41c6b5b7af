// The cost of the failures to come, where one failure costs more than another.
#pragma once

#include "inference/prediction/counts.hpp"

namespace pywb::core {

// The costs of the failures so far, and the mode of each. With no modes they are all alike.
struct PastCosts {
  Vector costs;
  std::vector<std::size_t> modes{};  // One that is not among the life's is unknown.
};

class CostOfFailures {
 public:
  // `shares` has each mode's part of the failures to come, or is empty.
  CostOfFailures(const PastCosts& past, const Vector& shares);

  double mean() const { return mean_; }

  // Of the total. It allows for the number of failures, the spread of their costs and the error of the mean.
  double quantile(const CountMixture& counts, double share) const;

 private:
  double mean_ = 0, variance_ = 0, variance_of_mean_ = 0;
};

}  // namespace pywb::core

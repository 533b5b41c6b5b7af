// A- and B-basis strengths for one condition: by the handbook's procedure, and by a method that holds its
// level.
#pragma once

#include "inference/allowables/strengths.hpp"
#include "numerics/remark.hpp"

namespace pywb::core {

struct Allowables {
  // Each has the A-basis and then the B-basis.
  std::array<double, 2> estimate{}, basis{}, handbook{};
  std::string model{}, handbook_method{};  // The method is a model's name, "ANOVA" or "nonparametric".
  std::array<double, 3> significance{};    // Of the normal, the Weibull and the lognormal, on all the values.
  double batch_statistic = 0, batch_critical = 0, equal_variances = 0;
  // Places among the values, batch after batch: those that stand out in their batch, and among all.
  std::vector<std::size_t> outliers_in_batches{}, outliers{};
  Remarks notes{};
};

// `model` is "normal", "weibull" or "lognormal", or is empty to be chosen. It does not bind the handbook.
// Throws NoMaximumError if the values are too few, or do not vary.
Allowables allowables(const Batches& batches, const std::string& model);

}  // namespace pywb::core

// Estimates and Wald limits for each of many units at once. They come from the fit's values and covariance
// alone, so their cost does not depend on the rows that were fitted.
#pragma once

#include "inference/quantity.hpp"

namespace pywb::core {

struct Scores {
  Vector value, lower, upper;
};

// `coded` has a column for each coefficient of a regression, and is otherwise empty.
struct Units {
  std::size_t count;
  std::vector<Vector> coded{};
};

// The chance that each unit fails within `ahead` of its age.
Scores wald_risks(const Fitted& fitted, const Units& units, const double* ages, double ahead,
                  const Deviates& deviates);

// A quantile or a reliability of each unit. Nothing if the family has no formula for it.
std::optional<Scores> wald_scores(const Fitted& fitted, const Units& units, Quantity quantity, double point,
                                  const Deviates& deviates);

}  // namespace pywb::core

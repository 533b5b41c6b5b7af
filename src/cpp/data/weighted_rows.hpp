// Rows that are made from those of a sample, which in a bootstrap has weights in place of counts.
#pragma once

#include <algorithm>
#include <cmath>

#include "data/life_data.hpp"

namespace pywb::core {

// As LifeData::from_intervals, but the weights need not be whole. `cutoff` may be null.
inline LifeData weighted_rows(const Vector& lower, const Vector& upper, Vector weights, const double* entry,
                              const double* cutoff) {
  const auto rows_with = [&](const Vector& counts) {
    return LifeData::from_intervals(lower.data(), upper.data(), lower.size(), {counts.data(), entry, cutoff});
  };
  if (std::all_of(weights.begin(), weights.end(), [](double weight) { return weight == std::ceil(weight); }))
    return rows_with(weights);
  Vector whole = weights;
  for (double& weight : whole) weight = std::ceil(weight);
  return rows_with(whole).with_counts(std::move(weights));
}

}  // namespace pywb::core

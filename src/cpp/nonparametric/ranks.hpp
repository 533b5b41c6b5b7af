// Johnson's adjusted ranks, and the Weibull line through their plotting positions.
#pragma once

#include <optional>

#include "data/life_data.hpp"

namespace pywb::core::nonparametric {

// For each failure row, in order of time. A row's rank is the mean of those of its units.
struct Ranks {
  Vector time, rank, position, count;
};
Ranks adjusted_ranks(const LifeData& data);

struct RankLine {
  double shape, scale, r_squared;
};
// Least squares with a point for every failed unit. The errors are in log time if `on_time`, and otherwise
// in log(-log(1 - position)). A line with a known shape passes through the mean of the points either way.
RankLine rank_regression(const LifeData& data, bool on_time, std::optional<double> known_shape = {});

}  // namespace pywb::core::nonparametric

// Draws of several lives together, for credible limits and for forecasts.
#pragma once

#include <cstdint>
#include <vector>

#include "inference/posterior/draws.hpp"
#include "inference/prediction/uncertain_life.hpp"
#include "inference/several/joint_limits.hpp"

namespace pywb::core {

// For each part, the same number of equally likely lives. Those of different sources are paired at random.
std::vector<std::vector<Model>> joint_draws(const std::vector<Part>& parts, std::uint64_t seed);

DrawnLimits limits_from_joint_draws(const JointQuantity& quantity, const LimitRequest& request);

}  // namespace pywb::core

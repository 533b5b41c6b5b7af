// Limits on what depends on two lives. They may share a fit, as two settings of one regression do.
#pragma once

#include "inference/several/joint_limits.hpp"

namespace pywb::core {

// The chance that the strength exceeds the stress. The request's quantity and points are ignored.
Intervals stress_strength_intervals(Part stress, Part strength, LimitRequest request);

// A quantile of the first life over that of the second. The request's points are the shares failed.
Intervals life_ratio_intervals(Part first, Part second, LimitRequest request);

}  // namespace pywb::core

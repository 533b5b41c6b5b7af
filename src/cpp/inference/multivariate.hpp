// Confidence limits for the parameters of a joint model.
#pragma once

#include "data/lives.hpp"
#include "inference/limits.hpp"

namespace pywb::core {

std::vector<Limits> joint_limits(const Fit& fit, const Lives& lives, const LimitOptions& options);

}  // namespace pywb::core

// Calibrated limits on a quantile or a reliability of one Weibull, in about a fifth of the general method's
// time. It is the same corrected profile, with the scores and their covariances written out.
#pragma once

#include "inference/quantity.hpp"

namespace pywb::core {

// Empty if anything is unusual about the fit, the request or the profile. The general method then serves.
std::vector<Limits> plain_limits(const Fitted& fitted, const LimitRequest& request);

}  // namespace pywb::core

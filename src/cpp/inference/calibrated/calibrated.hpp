// Calibrated limits, which hold their level with few failures. The technique is the first of these that
// applies:
//
//   a poly-Weibull or a mixture of unlabelled modes   quantiles of its posterior        mode_average.hpp
//   a Weibull whose shape is known                    chi-squared                       weibayes.hpp
//   a location-scale life, stopped at a failure       the exact conditional method      conditional.hpp
//   anything else                                     the profile, corrected            skovgaard.hpp
//
// The last two need the likelihood near the estimate, so likelihood_limits.cpp applies them.
#pragma once

#include "inference/quantity.hpp"

namespace pywb::core {

// By one of the first two techniques, or empty if neither applies. `values` are the estimates.
std::vector<Limits> limits_without_profile(const Fitted& fitted, const LimitRequest& request,
                                           const Vector& values);

// Limits that are found one at a time can step out of order where the likelihood is irregular. This widens
// those on a reliability until they fall with age, and those on a quantile until they rise with its share.
void make_monotone(const LimitRequest& request, std::vector<Limits>& limits);

}  // namespace pywb::core

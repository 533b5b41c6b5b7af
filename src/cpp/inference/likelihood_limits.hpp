// Limits from the likelihood of the model as it was fitted: Wald, profile, and those calibrated limits that
// condition on it or correct the profile.
#pragma once

#include "inference/quantity.hpp"

namespace pywb::core {

// The limits at so many of the request's points, from `first` on. The fit must be a maximum.
std::vector<Limits> likelihood_limits(const Fitted& fitted, const LimitRequest& request, std::size_t first,
                                      std::size_t count);

}  // namespace pywb::core

// What a posterior says about a life.
#pragma once

#include "inference/posterior/posterior.hpp"

namespace pywb::core {

// The value is the median, and the limits cut off equal tails. The request's method is ignored. Where the
// number of modes varies, parameters are those of the most probable number. `remaining` is empty, or has for
// each draw what takes the place of the condition's.
Intervals credible_intervals(const Posterior& posterior, const LimitRequest& request,
                             const std::vector<Vector>& remaining = {});

// The draws that have the family of most of them.
Draws commonest_form(const Draws& draws);

// The cumulative hazard of the predictive distribution, whose reliability is the mean of those of the draws.
Vector predictive_cumulative(const Posterior& posterior, const Vector& stresses,
                             const std::vector<Vector>& remaining, const Vector& ages);

// An age before which none of the draws has a share of failures that matters.
double predictive_start(const Posterior& posterior, const Condition& condition);

}  // namespace pywb::core

// From the replicates of a bootstrap to confidence limits.
#pragma once

#include "inference/replicates.hpp"

namespace pywb::core {

// Bias-corrected percentiles of the values that are not NaN. `below` and `above` are the normal deviates of
// the sides, and an infinite one gets that end of `range`.
Limits percentile_limits(Vector values, double estimate, double below, double above, Support range);

// What the user should know of replicates that did not converge. `values` has one for each, which with
// `of_parameter` is NaN if the refit had another structure.
std::vector<std::string> replicate_notes(const std::vector<ReplicateStatus>& statuses, const Vector& values,
                                         bool of_parameter);

}  // namespace pywb::core

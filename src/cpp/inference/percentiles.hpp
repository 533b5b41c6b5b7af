// From the replicates of a bootstrap to confidence limits.
#pragma once

#include "inference/quantity.hpp"

namespace pywb::core {

// Bias-corrected percentiles of the values that are not NaN. A side that is not asked for gets its end of
// `range`.
Limits percentile_limits(Vector values, double estimate, Deviates deviates, Support range);

}  // namespace pywb::core

// A short cut for one Weibull on many right-truncated rows. The general search runs on a sample of them, and
// Newton's method finishes on them all, in passes that keep nothing in memory.
#pragma once

#include "fitting/fitter.hpp"
#include "fitting/plain_weibull.hpp"

namespace pywb::core {

// Nothing if the rows are few or in any way unusual, or if the sample leaves the maximum in doubt.
std::optional<PlainWeibull> fit_truncated_weibull(const Fitter& fitter, const LifeData& data);

}  // namespace pywb::core

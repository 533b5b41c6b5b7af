// A check of a fit that is quick enough for every report. It raises few false alarms, and so misses a mild
// departure that the simulated tests in significance.hpp would find.
#pragma once

#include "fitting/problem.hpp"

namespace pywb::core {

// Sentences that name any family that fits clearly better, say that the data depart from this one, or say
// that the rounding of the ages matters. It is for the fit of one life, or a regression.
Remarks model_doubts(const Fitted& fitted);

}  // namespace pywb::core

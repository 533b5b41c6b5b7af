// Tells the user when the likelihood is clearly higher than at the estimate, in a direction with no maximum.
#pragma once

#include "fitting/fit.hpp"
#include "fitting/problems/poly_weibull/search.hpp"

namespace pywb::core {

// Adds notes to a fit that was chosen from this search. The lives start at `origin`.
void note_runaways(Fit& fit, PolySearch& search, const std::vector<ModeSlot>& slots, const LogTimes& times,
                   double origin);

}  // namespace pywb::core

// Chooses among the maxima with different numbers of modes, and says why.
#pragma once

#include "fitting/problems/poly_weibull/estimate.hpp"

namespace pywb::core {

// Fits lives that start at `origin`, with at most one mode for each slot. With `choose`, a mode must earn its
// place.
Fit select_modes(const LifeData& data, double origin, const std::vector<ModeSlot>& slots, bool choose,
                 const FitOptions& options);

}  // namespace pywb::core

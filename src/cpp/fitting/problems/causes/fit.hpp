// Fitting a poly-Weibull with one mode for each labelled cause.
#pragma once

#include "fitting/fit.hpp"

namespace pywb::core {

// The highest regular maximum, with mode j for cause j.  A fixed "shape"
// or "scale" with no index holds for every cause. Throws DataError, NoMaximumError, and
// std::invalid_argument for bad options.
Fit fit_competing_risks(const LifeData& labelled, const FitOptions& options = {});

}  // namespace pywb::core

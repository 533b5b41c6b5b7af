// Fitting the Weibull and the poly-Weibull.
#pragma once

#include "fitting/fit.hpp"
#include "fitting/mode_rule.hpp"

namespace pywb::core {

// The highest regular maximum with `options.modes` modes or fewer, or with as many as the data support.
// Throws DataError, NoMaximumError, and std::invalid_argument for bad options.
Fit fit_poly_weibull(const LifeData& data, const FitOptions& options = {});

// `fixed` may give the shape, the scale, and the threshold `loc`, which is otherwise 0.
Fit fit_weibull(const LifeData& data, const FitOptions& options = {});
Fit fit_exponential(const LifeData& data, const FitOptions& options = {});

}  // namespace pywb::core

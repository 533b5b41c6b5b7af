// Fitting by the general path.
#pragma once

#include "fitting/fit.hpp"

namespace pywb::core {

// The highest regular maximum of any family, or else its best point within the limits of the search.
Fit fit_general(const FamilyPtr& family, const LifeData& data, const FitOptions& options);

// A mixture of `options.modes` Weibulls or fewer, or of as many as the data support.
Fit fit_weibull_mixture(const LifeData& data, const FitOptions& options);

// The one instance of the mixture of so many Weibulls.
FamilyPtr weibull_mixture(std::size_t parts);

}  // namespace pywb::core

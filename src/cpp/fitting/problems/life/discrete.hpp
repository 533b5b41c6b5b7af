// Fits of lives that are whole numbers.
#pragma once

#include "fitting/fit.hpp"

namespace pywb::core {

Fit fit_discrete(const FamilyPtr& family, const LifeData& data, const FitOptions& options);

}  // namespace pywb::core

// A mixture of Weibulls in coordinates that suit its posterior.
#pragma once

#include "data/life_data.hpp"
#include "fitting/parameter_space.hpp"

namespace pywb::core {

// Throws as the fit of one Weibull does.
ModeSpaces mixture_spaces(const LifeData& data, double max_shape);

}  // namespace pywb::core

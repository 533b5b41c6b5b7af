// A mixture of Weibulls in coordinates that suit its posterior.
#pragma once

#include "data/life_data.hpp"
#include "fitting/parameter_space.hpp"

namespace pywb::core {

// With null priors, it has those under which limits hold their level, and throws as the fit of one Weibull
// does. Throws std::invalid_argument for a prior that has no place.
ModeSpaces mixture_spaces(const LifeData& data, double max_shape, const Priors* priors);

}  // namespace pywb::core

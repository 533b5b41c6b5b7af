// The highest regular maximum of the poly-Weibull for each number of modes, without choosing among them.
#pragma once

#include "data/life_data.hpp"
#include "models/model.hpp"

namespace pywb::core {

struct ModeMaxima {
  // For one mode, two and so on: the log-likelihood up to a common constant, or NaN if there is no maximum.
  Vector values;
  Model weibull;  // The fit with one mode.
};

// Throws NoMaximumError if there is none with one mode.
ModeMaxima mode_maxima(const LifeData& data, std::size_t most_modes);

}  // namespace pywb::core

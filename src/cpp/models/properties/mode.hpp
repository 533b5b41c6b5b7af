// The most likely age of a distribution.
#pragma once

#include "models/model.hpp"

namespace pywb::core {

// The age at which the density is highest, or the earliest of several. An age that has a probability of its
// own counts as higher than any density.
double mode_of(const Model& model);

}  // namespace pywb::core

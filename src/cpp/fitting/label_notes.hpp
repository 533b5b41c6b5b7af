// What was assumed in reading the labels of causes.
#pragma once

#include "fitting/fit.hpp"

namespace pywb::core {

// Adds nothing if the data have no labels.
void note_labels(Fit& fit, const LifeData& data);

}  // namespace pywb::core

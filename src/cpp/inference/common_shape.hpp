// The likelihood-ratio test of one shape at all stresses against one for each level (Nelson 1990).
#pragma once

#include "inference/significance.hpp"

namespace pywb::core {

// Each level has its own scale on both sides, so a wrong law does not count against the shape. Throws
// std::invalid_argument if the regression has no levels to compare, and NoMaximumError if too few can be
// fitted.
TestResult common_shape(const Problem& regression);

}  // namespace pywb::core

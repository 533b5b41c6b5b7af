// The joint confidence region of two parameters, by the likelihood ratio.
#pragma once

#include "fitting/problem.hpp"

namespace pywb::core {

struct Contour {
  Vector first, second;  // The two parameters around the edge of the region. The last point is the first.
  // False if the likelihood never falls far enough in some direction. The edge is cut off there.
  bool is_closed = true;
};

// For the fit of one life. Any other parameters are profiled out. The region is cut into sections across the
// first parameter, which should be the shape: a section is then one interval, however bent the region is.
// Throws std::invalid_argument unless both parameters were estimated at a regular maximum.
Contour likelihood_contour(const Fitted& fitted, std::size_t first, std::size_t second, double level);

}  // namespace pywb::core

// The gamma tail in scalars, for the distributions that are built on it.
#pragma once

#include "numerics/special/jet.hpp"

namespace pywb::core::special {

// Q(k, z) over the density of log z, at z = max(k, 1) e^u, which is at least about the median. T is double,
// or Jet<2> for derivatives in log z and k.
template <class T>
T gamma_upper_ratio(double u, double k);

}  // namespace pywb::core::special

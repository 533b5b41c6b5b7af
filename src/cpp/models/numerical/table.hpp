// A curve that is costly at each point, as Chebyshev polynomials on panels that are made when first read.
#pragma once

#include "models/numerical/curve.hpp"

namespace pywb::core {

struct Reading {
  double level, slope;
  double level_error = 0, slope_error = 0;
};

// The panels do not depend on the order in which they are read, so neither do the values.
CurvePtr tabulated(std::function<Reading(double x)> read, const Outline& outline);

}  // namespace pywb::core

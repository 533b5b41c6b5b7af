// How one parameter is put on the whole real line, and its default prior there.
//
// Values here are in the unit of a Parameterization's frame, which comes from the data. So the default priors
// do not depend on the user's unit of time.
#pragma once

#include "fitting/optimize/parameterization.hpp"

namespace pywb::core {

struct Axis {
  enum Kind {
    above,   // origin + e^y
    below,   // origin - e^y
    within,  // origin + width / (1 + e^-y)
    linear,  // y
    weight,  // e^y, before the weights of its run are made to sum to 1
  };

  std::size_t parameter;
  Kind kind;
  double origin = 0, width = 0;
  double mean = 0, spread = 1;  // By default y is normal. An infinite spread is a flat prior.

  double value(double y) const;
  double coordinate(double value) const;

  // The logarithm of the derivative of the value, apart from a constant. It is 0 for a weight.
  double log_slope(double y) const;
};

// One for each coordinate that the parameterization does not hold. The first `life_size` parameters are the
// life's, and any others are the slopes of a regression.
std::vector<Axis> axes_of(const Parameterization& parameterization, std::size_t life_size);

// Whether a change in the unit of time changes this parameter as it does a scale or a location.
bool sets_the_scale(const Parameter& parameter);

}  // namespace pywb::core

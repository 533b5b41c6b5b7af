// The local maxima of a posterior density, each with the normal distribution that matches it.
#pragma once

#include "fitting/parameter_space.hpp"

namespace pywb::core {

struct Peak {
  Vector point;
  Matrix covariance;
  double log_mass;  // By Laplace's approximation.
};

// The distinct peaks that are reached from the starts, with the greatest mass first. It is empty only if the
// density is 0 at every start.
std::vector<Peak> find_peaks(const ParameterSpace& space, const std::vector<Vector>& starts);

}  // namespace pywb::core

// The coordinates of a posterior for any problem of one life or a regression.
//
// Each free parameter has an axis. With few failures a scale depends on the shapes along a long curved ridge,
// so where it can be, the scale's coordinate is instead log H at an age inside the data.
#pragma once

#include "fitting/problem.hpp"
#include "inference/posterior/axes.hpp"

namespace pywb::core {

struct GeneralCoordinates {
  struct Decoded {
    Vector values;  // In the frame's unit.
    Vector places;  // On each axis.
    double log_jacobian = 0;
  };

  // `local` is the likelihood around the centre, which `is_estimate` says is the problem's fit. Throws
  // std::invalid_argument if no parameter is free, or too many are.
  GeneralCoordinates(const Problem& problem, const LocalLikelihood& local, bool is_estimate);

  // A place that is not finite, as for an estimate on an edge, is replaced by one far out on its axis.
  Vector encode(const Vector& values) const;

  // Throws std::invalid_argument if the values are out of range.
  Decoded decode(const Vector& point) const;

  FamilyPtr
      own_family;  // That of the parameterization: for a regression, the life at the centre and the slopes.
  std::size_t life_size = 0, weibull_modes = 0;
  std::vector<Axis> axes;
  std::vector<std::size_t> scales;  // The axes of those parameters that set the scale.
  Vector known, held;               // The centre's values in the frame's unit, and those that are held.
  Vector slope_units;  // The change in each slope's coordinate for a unit change in its coefficient.
  double log_unit = 0;
  bool has_coefficients = false;
  bool by_levels = false;  // Whether each scale's coordinate is log H at the age whose logarithm follows.
  double log_age = 0;

 private:
  void choose_scales(const Problem& problem, bool is_estimate);
  Model at_unit_scale(Vector values) const;
  std::size_t last_free_weight(std::size_t i) const;
  void share_weights(Decoded& found) const;
};

}  // namespace pywb::core

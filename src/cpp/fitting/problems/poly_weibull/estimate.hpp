// From a maximum that the search found to a Fit.
#pragma once

#include "fitting/fit.hpp"
#include "fitting/problems/poly_weibull/search.hpp"

namespace pywb::core {

// A maximum in the user's terms. Fixed modes keep their places, and free ones fill the rest by rising shape.
struct PolyEstimate {
  PolyEstimate(const PolyMaximum& peak, const std::vector<ModeSlot>& slots, const LogTimes& times,
               double max_shape);

  simd::Modes modes() const { return {shape.data(), level.data(), shape.size()}; }

  // False if a scale is beyond the range of a double.
  bool representable() const;

  // The poly-Weibull with its standard errors, and its status if a shape is on the bound.
  Fit to_fit(const LogTimes& times, double max_shape, int workers) const;

  Vector shape, scale, level, failures;
  std::vector<ModeSlot> fixed;
  double loglik;
};

// Sets the states of one mode's shape and scale, in a fit of a poly-Weibull.
void set_states(Fit& fit, std::size_t mode, const ModeSlot& slot, double max_shape);

}  // namespace pywb::core

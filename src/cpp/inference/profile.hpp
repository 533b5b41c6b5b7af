// Following the profile likelihood of a quantity outwards from the estimate.
#pragma once

#include "inference/target.hpp"

namespace pywb::core {

struct ProfileEnd {
  enum Kind {
    closed,  // The likelihood has fallen far enough, or the quantity has reached an end that belongs to its
             // range.
    open,    // It never does.
    lost,    // A climb would not settle.
  } kind;
  double direction = 0;
  double value = 0;  // On the target's scale.
  Vector point{};
  bool on_limit = false;
};

// Where the log-likelihood has fallen by z^2 / 2, as the target rises (direction 1) or falls (-1). The number
// of units in the data sizes the first step where the information cannot.
ProfileEnd follow_profile(LocalLikelihood& local, const Target& target, double direction, double z,
                          double units);

}  // namespace pywb::core

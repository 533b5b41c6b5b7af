// The least value of a function of one variable, without its derivative.
#pragma once

#include <functional>

namespace pywb::core {

struct Minimum {
  double x, value;
};

// By golden sections, for a function with one dip between `low` and `high`. It may have a kink there. If it
// is smooth, a last parabolic step finds x to about 1e-8 of the range.
Minimum minimum_between(const std::function<double(double)>& f, double low, double high);

}  // namespace pywb::core

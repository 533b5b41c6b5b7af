// A poly-Weibull under stress whose causes were not recorded. Every mode has the same laws, with
// coefficients of its own.
#pragma once

#include "fitting/problems/regression/multistart.hpp"

namespace pywb::core {

// Whether there are several causes, all with the same laws, and every failure could be of any of them.
bool is_unlabelled(const StressTest& test);

// The highest regular maximum from many starts, with the modes in rising order of shape unless a parameter is
// held. `plain` is the same test with one Weibull, and `one_mode` is its maximum. Throws NoMaximumError.
std::unique_ptr<StressMultistart> climb_unlabelled(const StressTest& test, const StressTest& plain,
                                                   const Vector& one_mode, const Vector& held, int workers);

}  // namespace pywb::core

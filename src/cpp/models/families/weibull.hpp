// The Weibull distribution, on which most families build.
#pragma once

#include "models/family.hpp"

namespace pywb {

// The upper side for H = (t / scale)^shape.
Side weibull_side(const Time& t, Expr shape, Expr scale);

// scale^k Gamma(1 + k / shape).
double weibull_moment(double k, double shape, double scale);

FamilyPtr weibull();      // shape, scale
FamilyPtr weibull_3p();   // shape, scale, loc
FamilyPtr exponential();  // scale

}  // namespace pywb

// The Weibull distribution, on which most families build.
#pragma once

#include "models/family.hpp"

namespace pywb::core {

// The upper side for H = (t / scale)^shape.
Side weibull_side(const Time& t, Expr shape, Expr scale);

// The same for H = e^log_coefficient t^shape.
Side power_side(const Time& t, Expr log_coefficient, Expr shape);

// The side with H = e^z - 1, where z is the H of `inner`.
Side expm1_side(const Side& inner);

inline Parameters shape_and_scale() { return {param::shape("shape"), param::scale("scale")}; }

// The shape, unless one is given, and the scale of a Weibull near the summary.
Vector weibull_start(const EmpiricalSummary& summary, double shape = not_a_number);

// scale^k times the gamma functions of `above`, over that of `below`. Infinite if one of `above` is not
// positive, and empty where quadrature is more accurate.
std::optional<double> gamma_moment(double k, double scale, std::initializer_list<double> above,
                                   double below = 1);

// scale^k Gamma(1 + k / shape).
double weibull_moment(double k, double shape, double scale);

FamilyPtr weibull();      // shape, scale
FamilyPtr weibull_3p();   // shape, scale, loc
FamilyPtr exponential();  // scale

}  // namespace pywb::core

// The lives that follow from models of degradation and of fatigue.
//
// A path is measured as a share of the way from its typical start to the threshold, so a unit fails when its
// path reaches 1. Each family's unit of time is its own, and a fit multiplies it by a factor.
#pragma once

#include "models/family.hpp"

namespace pywb::core {

// Each unit has two normal coefficients. The parameters are the mean and the standard deviation of the first,
// those of the second, and an angle whose sine is their correlation.
enum PathParameter : std::size_t { first_mean, first_sd, second_mean, second_sd, path_angle, path_power };
Parameters path_parameters(const std::string& first, const std::string& second);

FamilyPtr linear_path_life();      // a + c t, with a and c
FamilyPtr power_path_life();       // a + c t^power, with a and log c
FamilyPtr asymptotic_path_life();  // L (1 - e^(-c t)), with log L and log c
FamilyPtr paris_path_life();       // dy/dt = c e^(g y) from 0, with g and log c

// Independent increments, whose mean is `rate` in unit time.
FamilyPtr wiener_life();         // rate, spread
FamilyPtr gamma_process_life();  // rate, shape_rate

// A specimen's value is start + rate t^power + sigma e. The error e is normal if `skew` is 0, a smallest
// extreme value if it is -1, and a largest if it is 1.
FamilyPtr destructive_life();  // start, rate, sigma, power, skew
// The curves of that error. The density is in w.
Curves error_curves(Expr w, Expr skew);

// log T = intercept + slope log(stress - g) + sigma e, where log g is normal. A specimen whose g is above the
// stress never fails (Pascual and Meeker 1999).
FamilyPtr fatigue_life(bool is_weibull);  // intercept, slope, sigma, limit_mu, limit_sigma, stress
enum FatigueParameter : std::size_t {
  fatigue_intercept,
  fatigue_slope,
  fatigue_sigma,
  limit_mu,
  limit_sigma,
  fatigue_stress
};

// All of those. No fit of plain lives takes them.
const Families& derived_lives();

// For an angle within a right angle of 0.
Expr sine(Expr angle);
Expr cosine(Expr angle);

// (e^x - 1) / x and log(1 + x) / x, which are smooth through 0.
Expr expm1_ratio(Expr x);
Expr log1p_ratio(Expr x);

// For a parameter that is part of the structure.
Parameter known_parameter(std::string name, Range range);

}  // namespace pywb::core

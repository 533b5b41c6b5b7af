// The fit of an accelerated test: log scale = intercept + the sum of coefficient * g(stress).
#pragma once

#include "fitting/fit.hpp"
#include "fitting/problems/regression/likelihood.hpp"
#include "models/stressed.hpp"

namespace pywb::core {

// `parameters` is the family that has the regression's parameters, and `options.fixed` holds those of the
// life. Throws as a Fitter does.
Fit fit_regression(const StressTest& test, const FamilyPtr& parameters, const FitOptions& options);

// A parameterization of the test's family. `scale` is any typical age, and `shape` a typical Weibull shape.
Parameterization parameterization_near(const StressTest& test, double scale, double shape,
                                       const Vector& held);

// The family's values at the centre of the stresses and then the slopes, from a fit's values.
Vector centred(const StressTest& test, Vector values);

// What each mode is put through at these stresses, which are in the order of the coefficients.
std::vector<Duty> duties(const StressTest& test, const Vector& stresses);

// The family's values with the logarithm of each scale, where `coded(column, i)` is the coded stress of
// coefficient i.
template <class T, class Coded>
std::vector<T> log_scales_at(const StressTest& test, const std::vector<T>& values, const Coded& coded) {
  std::vector<T> own(values.begin(), values.begin() + std::ptrdiff_t(test.family->size()));
  for (std::size_t j = 0, i = 0; j < test.designs.size(); ++j) {
    Effects<T> effects;
    for (const StressColumn& column : test.designs[j]) {
      const T x = coded(column, i) - (column.is_on_scale() ? 0 : column.centre);
      effects.add(column.stress.target, values.at(own.size() + i++) * x);
    }
    const T rise = test.by_causes ? effects.apply(&own[j]) : effects.apply(*test.family, own.data());
    own[test.scale_place(j)] = own[test.scale_place(j)] + rise;
  }
  return own;
}

// The family's values at these stresses.
Vector values_at(const StressTest& test, const Vector& values, const Vector& stresses);

}  // namespace pywb::core

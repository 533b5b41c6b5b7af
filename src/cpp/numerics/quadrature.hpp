// Adaptive quadrature that asks for its points in batches, so that the integrand runs on vectors.
#pragma once

#include <cstddef>
#include <functional>

#include "numerics/matrix.hpp"

namespace pywb::core {

using BatchFunction = std::function<void(const double* x, std::size_t n, double* value)>;

struct Integral {
  double value;
  double error;
  double magnitude;  // The integral of |f|.
};

// Integrates from the first of the rising `breaks` to the last, until the error is below tolerance *
// magnitude or the budget of points is spent. The caller judges the error. The integrand is evaluated at the
// breaks too.
Integral integrate(const BatchFunction& f, const Vector& breaks, double tolerance);

}  // namespace pywb::core

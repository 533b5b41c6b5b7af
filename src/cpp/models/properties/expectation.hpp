// Expectations by quadrature, for any distribution.
//
// H(T) is a standard exponential variable, so with w = log H, E[g(T)] is the integral of g(age(w)) e^(w -
// e^w). The weight is the same for every distribution: a narrow peak of the density, however far out, is as
// wide in w as its mass deserves, and atoms, bounded supports and the unit of time need no care.
#pragma once

#include <cmath>

#include "models/properties/decomposition.hpp"

namespace pywb::core {

// A batch of points. offset = log(|age| / reference), and level = log H.
struct Ages {
  std::size_t size;
  const double *level, *age, *offset;
};

// Gives g = sign * e^log_size at each point. The signs are 1 on entry.
using Integrand = std::function<void(const Ages& at, double* log_size, double* sign)>;

// The ages that follow a start, given survival to it.
struct Stretch {
  double start_level = -infinity;  // log H(start)
  double log_rise = infinity;      // log(H(end) - H(start))
};

// factor * e^exponent, which may be far out of range.
struct Expectation {
  double factor, exponent = 0;
  double error = 0;  // Relative to `magnitude`, after any allowance. Infinite if a tail was out of reach.
  double magnitude = std::abs(factor);  // As `factor`, for |g|.

  // The expectation times e^shift. Throws ConvergenceError if that is in range but not accurate.
  double value(double shift = 0) const;
  double log_value() const;  // Likewise.
  double log_size() const;   // Unchecked.
  bool is_accurate() const;

  Expectation times_exp(double shift) const { return {factor, exponent + shift, error, magnitude}; }
};

Expectation operator+(const Expectation& a, const Expectation& b);

// The work stops at a relative error of `noise`, if the caller knows that g is no more accurate.
Expectation expectation(const Model& model, double reference, const Integrand& g, const Stretch& stretch = {},
                        double noise = 0);

// g = sign * e^log_size, from log(|age| / reference) and log f. It returns log_size. The sign is the age's on
// entry.
using DensityIntegrand = std::function<double(double offset, double log_pdf, double& sign)>;

// The integral of g f over the ages themselves, from the first of them to the last. It serves where H is so
// flat that levels do not tell ages apart. No peak of the density may hide between two of the ages.
Expectation over_ages(const Model& model, double reference, const DensityIntegrand& g, const Vector& ages);

// Ages inside the support between which no peak of the density hides.
Vector panel_ends(const Model& model);

}  // namespace pywb::core

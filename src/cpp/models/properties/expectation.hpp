// Expectations by quadrature, for any distribution.
//
// H(T) is a standard exponential variable, so with w = log H, E[g(T)] is the integral of g(age(w)) e^(w -
// e^w). The weight is the same for every distribution: a narrow peak of the density, however far out, is as
// wide in w as its mass deserves, and atoms, bounded supports and the unit of time need no care.
#pragma once

#include "models/model.hpp"

namespace pywb {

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
  double factor, exponent;
  double error;  // Relative to the expectation of |g|.

  // The expectation times e^shift. Throws ConvergenceError if that is in range but not accurate.
  double value(double shift = 0) const;
  double log_size() const;
};

Expectation expectation(const Model& model, double reference, const Integrand& g,
                        const Stretch& stretch = {});

// A positive, finite age of the size typical of the model, to serve as a reference.
double typical_age(const Model& model);

}  // namespace pywb

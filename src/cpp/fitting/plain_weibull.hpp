// The commonest fit of all: one Weibull, with nothing held, to failures and suspensions at known ages. They
// may have counts and late entry. It gives what the general search does, in a fraction of the time.
#pragma once

#include "fitting/fitter.hpp"

namespace pywb::core {

struct PlainWeibull {
  double shape, scale, loglik;
  double shape_se, scale_se, covariance;
};

// The reciprocal of the failures' spread in x = log(t / oldest), which is near the shape. It takes their
// count and their sums of x and of its square.
double guessed_shape(double count, double sum, double squares);

// Whether this is the model that the fitter asks for.
bool is_plain_weibull(const Fitter& fitter);

// Nothing if the data are in any way unusual, as when they have no maximum or an age is not positive. The
// general search then fits them, or says what is wrong.
std::optional<PlainWeibull> fit_plain_weibull(const PlainRows& rows, int workers);

Fit as_fit(const PlainWeibull& found, double units);

}  // namespace pywb::core

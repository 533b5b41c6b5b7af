// The fit of a likelihood that needs no search, because a simpler fit gives a start near its maximum.
#pragma once

#include "fitting/local_likelihood.hpp"

namespace pywb::core {

// The frame whose unit is this age, and whose shapes may move as far as a profile needs from these values.
Frame frame_around(const Family& family, const Vector& values, double unit, double max_shape = infinity);

// The fit's values where they are fixed, and NaN for the rest.
Vector held_in(const Fit& fit);

// Whether a latent parameter's coordinate is at the lower end of its search.
bool stands_for_zero(const Parameterization& parameterization, std::size_t i, double x);

// Adds log(v / (v + w)), where log(v / w) is the constant plus the slopes times the coordinates. With v the
// variance between groups and w that of one group's mean, it is the reference prior on log v.
void add_logistic_prior(const Vector& slopes, double constant, const Vector& point, Evaluation& evaluation);

// Climbs from the point, and concludes. The fit has the family of `like`, and `constant` is what the
// likelihood's value lacks.
Fit climbed_fit(LocalLikelihood& local, Vector point, const Model& like, double units, double constant = 0);

}  // namespace pywb::core

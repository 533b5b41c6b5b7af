// The log-likelihood of failures and suspensions under a mixture of Weibulls, by a hand-derived kernel. It
// gives what the family's recorded formula does, several times as quickly.
#pragma once

#include "data/observations.hpp"
#include "fitting/optimize/parameterization.hpp"

namespace pywb::core {

// Whether it is a mixture of a few Weibulls in which no weight is held.
bool has_mixture_sums(const Parameterization& parameterization);

// Adds the rows of the kinds `exact` and `after` to the value, the gradient and the information.
void add_mixture_sums(const Observations& rows, const Vector& point, int workers, Evaluation& evaluation);

}  // namespace pywb::core

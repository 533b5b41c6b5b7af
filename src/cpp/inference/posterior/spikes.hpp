// A very steep mode can fit tied failures alone, and the likelihood then grows as its shape to the power of
// their number. A fit passes over that spike. A posterior would fall into it, since no weak prior can
// outweigh such a power. But ties mean that the ages were rounded, and the likelihood of rounded ages has no
// spike.
#pragma once

#include "fitting/problem.hpp"

namespace pywb::core {

struct WithoutSpikes {
  ProblemPtr problem;
  Remarks remarks{};  // What was taken as rounded.
};

// The same model, on rows in which any tie that it could make a spike of is a set of failures in an interval.
// `estimate` is null if the model has no fit. `has_further_mode` says that the caller adds one to the model.
WithoutSpikes without_spikes(const ProblemPtr& problem, const Fit* estimate, const Priors& priors = {},
                             bool has_further_mode = false);

}  // namespace pywb::core

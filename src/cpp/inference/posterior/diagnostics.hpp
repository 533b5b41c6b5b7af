// Whether Markov chains have converged, by the rank-normalised split R-hat and effective sample sizes of
// Vehtari, Gelman, Simpson, Carpenter and Burkner (2021).
#pragma once

#include "numerics/matrix.hpp"

namespace pywb::core {

struct Convergence {
  double rhat = 1;  // The greater of those of the values and of their distances from the median.
  double ess;       // The least of those of the bulk and of the 5% and 95% quantiles.
};

// The worst over several quantities. Each has the draws of the chains end to end, at least 8 from each.
Convergence convergence_of(const std::vector<Vector>& quantities, std::size_t chains);

}  // namespace pywb::core

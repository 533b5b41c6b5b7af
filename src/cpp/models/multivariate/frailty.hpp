// Lives that share an unseen weakness: S = exp(kappa^nu - (kappa + the sum of the z_i)^nu).
#pragma once

#include "numerics/random.hpp"

namespace pywb::core {

// Draws each log z_i, exactly and in a time that does not depend on the parameters.
void draw_frail(double kappa, double nu, Random& random, std::size_t count, double* log_z);

}  // namespace pywb::core

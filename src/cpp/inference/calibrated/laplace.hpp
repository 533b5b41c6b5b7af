// The modified root that gives a posterior's tail areas (DiCiccio and Martin 1991), r* = r + log(q / r) / r.
//
// The likelihood must have the prior as a factor. With j its information at its mode, and g, A and m the
// gradient of the quantity, the information of the Lagrangian and the multiplier at the constrained mode,
//
//   q = m sqrt(det A * g' A^-1 g / det j)
#pragma once

#include "inference/profile.hpp"

namespace pywb::core {

// Keeps a reference to `local`.
Correction laplace_correction(LocalLikelihood& local);

}  // namespace pywb::core

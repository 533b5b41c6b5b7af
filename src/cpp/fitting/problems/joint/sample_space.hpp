// The sample space of a joint model, which has too many dimensions for a quadrature: simulated tests.
#pragma once

#include "data/lives.hpp"
#include "fitting/local_likelihood.hpp"
#include "fitting/simulation/sample_space.hpp"

namespace pywb::core {

// The tests come from a fixed seed, whatever the order of the rows. Keeps a reference to `local`, which must
// outlive it. Null if there are so many units that the correction is not worth its cost.
std::unique_ptr<SampleSpace> simulated_tests(const Model& fitted, const Lives& lives,
                                             const LocalLikelihood& local);

}  // namespace pywb::core

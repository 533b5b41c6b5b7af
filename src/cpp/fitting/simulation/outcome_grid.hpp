// The sample space of rows that each have one life, as a quadrature over the age at failure.
#pragma once

#include "fitting/problem.hpp"

namespace pywb::core {

// Keeps a reference to `local`, which must outlive it.
std::unique_ptr<SampleSpace> outcome_grid(const Problem& problem, const Fit& fit,
                                          const LocalLikelihood& local);

}  // namespace pywb::core

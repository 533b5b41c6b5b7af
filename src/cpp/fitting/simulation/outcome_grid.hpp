// The sample space of rows that each have one life, as a quadrature over the age at failure.
#pragma once

#include "fitting/problem.hpp"

namespace pywb::core {

// The nodes are evenly spaced in the log odds of the share of a unit's failures that come earlier. For two
// parameters the trapezoidal rule is good to 1e-5 at the longer step. More can have a mode that acts over a
// short span of ages.
constexpr double long_node_step = 1.2, short_node_step = 0.4;
int nodes_each_side(double step, double failures);

// Keeps a reference to `local`, which must outlive it.
std::unique_ptr<SampleSpace> outcome_grid(const Problem& problem, const Fit& fit,
                                          const LocalLikelihood& local);

}  // namespace pywb::core

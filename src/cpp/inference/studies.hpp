// Simulation studies.
#pragma once

#include "inference/replicates.hpp"

namespace pywb::core {

// Is one Weibull enough for a system with many modes? After Freels (2013).
struct Scenario {
  std::size_t modes, units;
  double quality;  // The q of the Beta(1.25, q) from which each mode's coefficient of variation is drawn.
};

// For each replicate: the relative likelihoods by AICc of one, two and three modes; whether Anderson-Darling
// keeps the Weibull; and whether two and three modes each have a regular maximum above those with fewer.
constexpr std::size_t adequacy_width = 6;
Replicates adequacy(const Scenario& scenario, const Batch& batch);

// The system that a replicate begins by drawing.
Model draw_system(const Scenario& scenario, Random& random);

struct Trials {
  std::size_t units;
  double end;  // The age at which the test stops.
  LimitMethod method;
  double deviate;
};

// For each replicate that has an estimate, even on an edge: the estimates, then the lower limits, then the
// upper.
Replicates estimator(const Fitter& fitter, const Model& truth, const Trials& trials, const Batch& batch);

}  // namespace pywb::core

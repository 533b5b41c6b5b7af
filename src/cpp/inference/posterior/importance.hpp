// Adaptive importance sampling of one posterior, which gives both weighted draws and the evidence.
//
// The proposal starts as a Student distribution at each peak. Each round draws from it, adds a part where the
// weights are greatest, and refits all the parts to the weighted draws.
#pragma once

#include "inference/posterior/peaks.hpp"
#include "inference/posterior/student_mixture.hpp"

namespace pywb::core {

struct WeightedPoints {
  Points points;
  Vector weights;       // They sum to 1, unless the density is 0 at every point.
  double log_evidence;  // Of the integral of the density.
  double effective;     // The effective number of draws.
};

class ImportanceSampler {
 public:
  // There must be a peak.
  ImportanceSampler(std::shared_ptr<const ParameterSpace> space, const std::vector<Peak>& peaks);

  const ParameterSpace& space() const { return *space_; }
  const StudentMixture& proposal() const { return proposal_; }

  // The few greatest weights are cut down, so that one lucky draw cannot stand for the whole posterior.
  WeightedPoints sample(Random& random, std::size_t count) const;

  // Improves the proposal from a sample of it.
  void adapt(const WeightedPoints& sample);

 private:
  std::shared_ptr<const ParameterSpace> space_;
  StudentMixture proposal_;
};

}  // namespace pywb::core

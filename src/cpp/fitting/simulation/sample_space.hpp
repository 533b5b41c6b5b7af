// The outcomes that a test could have had, over which the covariances of scores are taken.
#pragma once

#include "numerics/matrix.hpp"

namespace pywb::core {

// Each outcome's log-likelihood, and its derivative in each coordinate of LocalLikelihood::inside. They are
// less their expectations under the fit, so the weighted sum of a product is a covariance.
struct OutcomeScores {
  Vector loglik;
  std::vector<Vector> score;
};

class SampleSpace {
 public:
  virtual ~SampleSpace() = default;

  // How often each outcome is expected in one test.
  virtual const Vector& weights() const = 0;

  // Values are not finite if some outcome is impossible at the point.
  virtual OutcomeScores at(const Vector& point) const = 0;
};

}  // namespace pywb::core

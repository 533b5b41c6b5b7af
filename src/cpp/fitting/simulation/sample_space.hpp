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

// In a regression, a slope's score is that of the scale times the unit's stress. Such slopes are the last
// coordinates, and have no columns of their own in OutcomeScores.
struct SlopeScores {
  std::size_t of_scale = 0;             // The place of the scale among the scores.
  std::vector<const double*> stresses;  // For each slope, a value for each unit.
  std::vector<std::size_t> firsts;      // Where each unit's outcomes begin, and then their number.
};

class SampleSpace {
 public:
  virtual ~SampleSpace() = default;

  // How often each outcome is expected in one test.
  virtual const Vector& weights() const = 0;

  // Values are not finite if some outcome is impossible at the point.
  virtual OutcomeScores at(const Vector& point) const = 0;
  const SlopeScores& slopes() const { return slopes_; }

 protected:
  SlopeScores slopes_;
};

}  // namespace pywb::core

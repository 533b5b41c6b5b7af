// The covariances that Skovgaard's correction needs, as sums over the outcomes that a test could have had.
#pragma once

#include <memory>

#include "fitting/simulation/sample_space.hpp"

namespace pywb::core {

// Each score at the estimate has a row: its covariances with the scores at another point, and with the rise
// in log-likelihood from the estimate to there.
struct ScoreTerms {
  Matrix of_scores;
  Vector of_loglik;
};

class ScoreCovariances {
 public:
  ScoreCovariances(std::shared_ptr<const SampleSpace> space, const Vector& estimate);

  Matrix expected() const { return with_scores(at_estimate_); }
  ScoreTerms at(const Vector& point) const;

 private:
  Matrix with_scores(const OutcomeScores& other) const;
  // The sum of the products over each unit's outcomes.
  Vector by_unit(const Vector& a, const Vector& b) const;
  // The covariance of each slope's score, from that of the scale's in each unit.
  Vector of_slopes(const Vector& of_scale) const;

  std::shared_ptr<const SampleSpace> space_;
  OutcomeScores at_estimate_;
  std::vector<Vector> weighted_;  // Its scores, times the weights of the outcomes.
};

}  // namespace pywb::core

// Reliability growth by periods: Crow's model for failures that were only counted, and the planning curve.
#pragma once

#include "inference/growth.hpp"
#include "inference/significance.hpp"

namespace pywb::core {

// The counts are Poisson, with the means rate * (t_i^shape - t_(i-1)^shape).
class CountedGrowth {
 public:
  // The time on test at the end of each period, and the failures in it. Throws DataError and NoMaximumError.
  CountedGrowth(Vector ends, Vector counts);

  double end() const { return ends_.back(); }
  double shape() const { return shape_; }
  double rate() const;
  double mtbf() const { return end() / (failures_ * shape_); }
  double loglik() const;

  // Profile-likelihood limits: the true value is below each with about this probability.
  double shape_limit(double probability) const;
  double mtbf_limit(double probability) const;

  // Pearson's chi-squared, after merging periods until each expects five failures.
  TestResult test_of_fit() const;

  // Through the cumulative MTBF at the end of each period.
  GrowthTest::Line duane() const;

 private:
  double log_share(std::size_t period, double shape) const;
  double of_shares(double log_shape) const;

  Vector ends_, counts_;
  double failures_ = 0, shape_;
};

// MIL-HDBK-189's idealised curve: the MTBF is level until the initial time, and then follows
// initial_mtbf * (t / initial_time)^growth_rate / (1 - growth_rate).
struct GrowthPlan {
  double initial_mtbf, initial_time, growth_rate;

  double mtbf_at(double t) const;
  double failures_by(double t) const;
};

}  // namespace pywb::core

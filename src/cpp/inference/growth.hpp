// The failures of one repairable system under development: Crow's power-law process, and Duane's line.
#pragma once

#include <cstdint>
#include <functional>

#include "numerics/matrix.hpp"

namespace pywb::core {

class GrowthTest {
 public:
  // The times on test at each failure, in order. A NaN `end` is a test that ended at its last failure.
  // Throws DataError and NoMaximumError.
  GrowthTest(Vector times, double end);

  double end() const { return end_; }

  // The intensity is rate * shape * t^(shape - 1), and the MTBF its reciprocal at the end.
  double shape() const { return failures() / depth_; }
  double unbiased_shape() const;
  double rate() const;
  double mtbf() const { return end_ / (failures() * shape()); }
  double loglik() const;

  // Exact limits: the true value is below each with this probability.
  double shape_limit(double probability) const;
  double mtbf_limit(double probability) const;

  // The Cramer-von Mises statistic, and the number of simulated tests whose own is as large.
  double discrepancy() const;
  std::size_t exceedances(std::size_t replicates, std::uint64_t seed, int workers) const;

  // Least squares of log(t / failures by t) on log t.
  struct Line {
    double slope, intercept, r_squared;
  };
  Line duane() const;

 private:
  double failures() const { return double(times_.size()); }
  // The failures whose times are free, given the end.
  std::size_t free() const { return times_.size() - by_failure_; }
  Vector depths() const;
  double chance_of_fewer(double mtbf, bool or_equal) const;
  double chance_of_lower_ratio(double ratio) const;

  Vector times_;
  double end_;
  bool by_failure_;
  double depth_;  // The sum of log(end / t).
};

// Duane's line through the points (times[i], failures(i)).
GrowthTest::Line duane_line(const Vector& times, const std::function<double(std::size_t)>& failures);

}  // namespace pywb::core

// Lower limits on life when the Weibull shape is known, which exist even if no unit has failed (Weibayes).
//
// With the shape b known, each t^b is exponential. So with T the sum of t^b over all units and r failures,
// the lower limit on scale^b at the confidence C is 2T / chi2(C; 2r + 2), or 2T / chi2(C; 2r) for a test that
// was stopped at a failure.
#pragma once

#include "inference/intervals.hpp"

namespace pywb::core {

class Weibayes {
 public:
  // Throws DataError for a failure that is not at an exact age, and for right truncation.
  Weibayes(const LifeData& data, double shape);

  // Whether the constructor takes rows of these kinds.
  static bool takes(const LifeData& data);

  // The limits on the number of failures that these data would be expected to have.
  double most_failures(double level) const;
  double fewest_failures(double level) const;

  // For a quantile or a reliability. With no failures there is no estimate, and the values are NaN.
  Intervals lower_limits(Quantity quantity, const Vector& points, double level) const;

  // The Weibull all of whose quantiles are their lower limits at this level.
  Model lower_life(double level) const;

  // The level at which the cumulative hazard at that age is at most `cumulative`.
  double confidence_in(double age, double cumulative) const;

  Remarks notes() const;

 private:
  // The quantity for the Weibull under which these data would be expected to have so many failures.
  Vector values_expecting(double failures, Quantity quantity, const Vector& points) const;

  double shape_, failures_;
  double greatest_age_ = 0;
  double exposure_ = 0;  // T, with the greatest age as the unit of time so that no power overflows.
  bool has_suspensions_ = false, stopped_at_failure_;
};

}  // namespace pywb::core

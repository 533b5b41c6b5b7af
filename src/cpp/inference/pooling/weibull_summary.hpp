// One group's Weibull likelihood in a few dozen numbers, which is all that pooling needs of its rows.
//
// With b the shape and a the logarithm of the cumulative hazard at the group's oldest age, the exact failures
// and the time at risk add r (a + log b) + b S - e^a E(b), where E is the sum of the b-th powers of the ages.
// log E is smooth in log b, so a short Chebyshev series holds it. Intervals and cutoffs keep terms of their
// own.
#pragma once

#include <array>

#include "data/life_data.hpp"

namespace pywb::core {

class WeibullSummary {
 public:
  // Throws DataError for a row that no life could produce.
  WeibullSummary(const LifeData& data, const std::size_t* rows, std::size_t count);

  // As plain numbers, and back. Reading moves `next` on, and throws std::invalid_argument at `end`.
  void write(Vector& numbers) const;
  WeibullSummary(const double*& next, const double* end);

  double failures() const { return failures_; }
  double log_oldest() const { return log_oldest_; }

  // Two groups that share it are all but the same.
  std::array<double, 4> key() const { return {failures_, log_oldest_, log_sum_, series_[0]}; }

  // The logarithm of the shape near which the rows alone would put it, and about how far they could be out.
  double rough_log_shape() const { return centre_; }
  double rough_error() const;

  // The likelihood at one shape, as a function of a.
  class Slice {
   public:
    struct Terms {
      double value, slope, curvature;  // The last is minus the second derivative.
    };
    Terms at(double level) const;
    double exposure() const { return exposure_; }

   private:
    friend class WeibullSummary;
    double constant_, exact_, exposure_;
    std::vector<std::pair<double, double>> windows_;  // The rise in the power of the age, and the units.
  };
  void slice(double log_shape, Slice& out) const;

 private:
  static constexpr std::size_t terms = 28;

  double log_exposure(double log_shape) const;

  double failures_ = 0, exact_ = 0, log_sum_ = 0, log_oldest_ = 0, centre_ = 0, half_width_ = 0;
  std::array<double, terms> series_{};
  // The logarithms of the two ends, over the oldest age, and the units. A cutoff has minus its units.
  std::vector<std::array<double, 3>> windows_;
};

}  // namespace pywb::core

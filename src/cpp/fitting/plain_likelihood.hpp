// One Weibull's likelihood, for failures and suspensions at known ages of units that were watched from new.
// It is the commonest kind of fit, and a fleet has thousands, so it has short cuts.
//
// With x the logarithm of an age over the oldest, b the shape and a the logarithm of the cumulative hazard at
// the oldest age, r failures give r (a + log b) + b S - e^a E(b). S is the failures' sum of x, and E is the
// sum of e^(b x) over all the units.
#pragma once

#include <optional>

#include "data/life_data.hpp"

namespace pywb::core {

class PlainLikelihood {
 public:
  // Nothing if the rows are of any other kind, or none has an age.
  static std::optional<PlainLikelihood> of(const LifeData& data);

  double failures() const { return failures_; }
  double sum_of_failures() const { return sum_of_failures_; }
  double oldest() const { return oldest_; }

  // log E, and the mean and the variance of x with the terms of E as weights.
  struct Exposure {
    double log_sum, mean, variance;
  };
  Exposure at(double shape) const;

  // These leave out any row that has no units or the age 0.
  const Vector& logs() const { return logs_; }
  const Vector& units() const { return units_; }
  bool has_failed(std::size_t row) const { return failed_[row]; }

 private:
  Vector logs_, units_;
  std::vector<std::uint8_t> failed_;
  double failures_ = 0, sum_of_failures_ = 0, oldest_ = 0;
};

}  // namespace pywb::core

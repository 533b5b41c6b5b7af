// The failures to come when every possible life is one Weibull. The lives are then columns of numbers, and
// each age is evaluated under them all at once.
#pragma once

#include "inference/prediction/cohorts.hpp"

namespace pywb::core {

class WeibullCounts {
 public:
  // Nothing for a life of another kind. `typical` is the count under its typical model by `furthest`, the
  // last time ahead, and `tail` is the chance beyond a limit. They settle how finely the lives and the ages
  // are taken.
  static std::optional<WeibullCounts> of(const UncertainLife& life, const Cohorts& cohorts, double furthest,
                                         double warranty, double typical, double tail);

  // The groups of like age in which it sees the fleet.
  const Cohorts& groups() const { return groups_; }

  // Adds the distribution of the count, with its cumulants times `ratio`. Returns its mean.
  double add_to(CountMixture& mixture, double ahead, double ratio) const;

 private:
  // The logarithms of a group's two ages, over the reference.
  std::pair<double, double> span(const Cohort& group, double ahead) const;
  double slope_in_shape(const PlainLikelihood& likelihood, double shape, double ahead) const;
  void lay_out_posterior(const UncertainLife& life, double furthest, double typical, double tail);

  Cohorts groups_;
  double warranty_ = infinity, reference_ = 1;
  Vector shapes_, levels_, weights_;  // A level is log H at the reference age.
};

}  // namespace pywb::core

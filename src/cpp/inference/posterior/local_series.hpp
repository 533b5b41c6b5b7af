// A Taylor series that stands for the log-likelihood of many rows, where that is so near to quadratic that
// the series is as good. A sampler needs tens of thousands of values, and each would otherwise take a pass
// over the rows.
#pragma once

#include "fitting/local_likelihood.hpp"

namespace pywb::core {

class LocalSeries {
 public:
  // Nothing unless it agrees with the likelihood at points all around the edge of the posterior.
  static std::optional<LocalSeries> of(LocalLikelihood& local);

  // Nothing for a point beyond that edge, which must then be evaluated on the rows.
  std::optional<double> at(const Vector& point) const;

 private:
  // In standard errors along the axes, in which the information is the identity.
  double value_at(const Vector& z) const;

  Vector centre_, slopes_;
  std::vector<std::size_t> places_;
  double peak_ = 0, radius_ = 0;
  Matrix root_{0};  // Of the information.
  std::vector<Matrix> third_,
      fourth_;  // The first and second derivatives of the information along each axis.
};

}  // namespace pywb::core

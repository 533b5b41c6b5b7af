// The likelihood around an estimate, rebuilt from what a fit keeps.
#pragma once

#include "fitting/fit.hpp"
#include "fitting/problems/life/search.hpp"

namespace pywb::core {

class LocalLikelihood {
 public:
  // It refers to the data, and is for one thread at a time. With `by_causes` their causes count.
  LocalLikelihood(const Fit& fit, const LifeData& data, double max_shape, bool by_causes);

  // Around the fit on any objective that has the parameterization's coordinates.
  LocalLikelihood(const Fit& fit, const Parameterization& parameterization,
                  std::unique_ptr<Objective> objective);

  // From now on, quantities are those of another family with the same parameters.
  void look_through(FamilyPtr family) {
    view_.emplace(std::move(family), parameterization_->frame(), parameterization_->held());
  }

  const Fit& fit() const { return fit_; }
  const Parameterization& parameterization() const { return view_ ? *view_ : *parameterization_; }
  Objective& objective() { return *objective_; }
  const Vector& point() const { return point_; }
  const Evaluation& peak() const { return peak_; }

  // The parameterization's unit of time, in that of the data.
  double reference() const { return reference_; }

  // The covariance of the coordinates times a vector. Those that are held, or on an edge, count as known.
  // NaN if the information is singular.
  Vector covariance_times(const Vector& gradient) const;

 private:
  void settle(const Vector& values);

  const Fit& fit_;
  FitOptions options_;
  std::optional<Search> search_;
  std::optional<Parameterization> parameterization_, view_;
  std::unique_ptr<Objective> objective_;
  double reference_;
  Vector point_;
  Evaluation peak_;
  std::vector<std::size_t> inside_;
  std::optional<Ldlt> factors_;
};

}  // namespace pywb::core

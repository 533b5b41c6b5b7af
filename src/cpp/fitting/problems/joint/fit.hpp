// Fits of joint models.
#pragma once

#include "fitting/fit.hpp"
#include "fitting/optimize/parameterization.hpp"
#include "models/multivariate/factors.hpp"

namespace pywb::core {

// The rows in units of their greatest time.
FactorLists factors_of(const Joint& joint, const Lives& lives);

class JointLikelihood : public Objective {
 public:
  // The factors must outlive it.
  JointLikelihood(const Parameterization& parameterization, const FactorLists& factors, double failures,
                  int workers);
  void evaluate(const Vector& point, Evaluation& evaluation) override;

 private:
  Parameterization parameterization_;
  const FactorLists& factors_;
  double failures_;
  int workers_;
};

// Throws DataError, NoMaximumError, and std::invalid_argument for bad options.
Fit fit_joint(const JointPtr& joint, const Lives& lives, const FitOptions& options);

}  // namespace pywb::core

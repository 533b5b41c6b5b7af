// Fits of joint models.
#pragma once

#include "fitting/fit.hpp"
#include "fitting/general/chart.hpp"
#include "models/multivariate/factors.hpp"

namespace pywb::core {

// The rows in units of their greatest time.
FactorLists factors_of(const Joint& joint, const Lives& lives);

class JointSurface : public Surface {
 public:
  // The factors must outlive it.
  JointSurface(const Chart& chart, const FactorLists& factors, double failures, int workers);
  void evaluate(const Vector& point, Local& local) override;

 private:
  Chart chart_;
  const FactorLists& factors_;
  double failures_;
  int workers_;
};

// Throws DataError, NoMaximumError, and std::invalid_argument for bad options.
Fit fit_joint(const JointPtr& joint, const Lives& lives, const FitOptions& options);

}  // namespace pywb::core

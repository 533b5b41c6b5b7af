// What the fits of batches, warranty claims, repairs, degradation and fatigue have in common.
#pragma once

#include "pywb/life.hpp"

namespace pywb {

class Estimates {
 public:
  // Check this: C++ has no warnings. Unless it is `converged`, the first note says why.
  Status status() const;
  const std::vector<std::string>& notes() const;

  const std::vector<std::string>& names() const;
  const std::vector<double>& values() const;
  const std::vector<double>& se() const;
  double value(const std::string& parameter) const;

  double loglik() const;
  double aic() const;

  Estimate ci(const std::string& parameter, const LimitOptions& options = {0.95, Method::calibrated}) const;

 private:
  friend struct Access;
  struct State;
  explicit Estimates(std::shared_ptr<const State> state);
  std::shared_ptr<const State> state_;
};

}  // namespace pywb

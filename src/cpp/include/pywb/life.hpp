// Any one life, with what is known of its error. Systems, maintenance, plans and forecasts take one, and a
// distribution, a fit or a posterior becomes one by itself.
#pragma once

#include "pywb/bayes.hpp"
#include "pywb/regression.hpp"

namespace pywb {

class Life {
 public:
  Life(const Distribution& known);
  Life(const Fit& fit);
  Life(const bayes::Posterior& posterior);
  // Throws std::invalid_argument if any unit failed. Then fit a Weibull with its shape held.
  Life(const Weibayes& no_failures);
  Life(const Regression& regression, const std::vector<double>& at);

  // The estimate. With no failures it is the life under which one would have been expected.
  Distribution dist() const;

  // The limits of a life that is known are NaN. A posterior's are credible, whatever the method, and with no
  // failures there is only a lower one.
  Estimate quantile(double p, const LimitOptions& options = {0.95, Method::calibrated}) const;
  Estimate reliability(double t, const LimitOptions& options = {0.95, Method::calibrated}) const;
  Estimate hazard(double t, const LimitOptions& options = {0.95, Method::calibrated}) const;
  Estimate mean(const LimitOptions& options = {0.95, Method::calibrated}) const;

 private:
  friend struct Access;
  struct State;
  explicit Life(std::shared_ptr<const State> state);
  std::shared_ptr<const State> state_;
};

}  // namespace pywb

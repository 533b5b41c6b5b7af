// A life whose scale depends on covariates, such as the stresses of an accelerated test:
// log scale = intercept + the sum of coefficient * g(covariate).
//
//   const pywb::Regression fit = pywb::regress(data, {{"temp", celsius, pywb::Law::arrhenius}});
//   const pywb::Estimate b10 = fit.quantile(0.1, {40});
#pragma once

#include "pywb/inference.hpp"

namespace pywb {

// The function g.
enum class Law {
  linear,       // The value itself.
  power,        // Its logarithm.
  arrhenius,    // 1 / kelvin, of a temperature in degrees Celsius.
  categorical,  // Each value but the least has a coefficient of its own, with a name such as "lot=2".
};

struct Covariate {
  std::string name;
  std::vector<double> values;  // For each row.
  Law law = Law::linear;
};

// Wherever it is an argument, `at` has a value for each covariate, in the order in which they were given.
class Regression {
 public:
  // Check this: C++ has no warnings. Unless it is `converged`, the first note says why.
  Status status() const;
  const std::vector<std::string>& notes() const;

  // The family's parameters, with "intercept" in place of its scale, and then the coefficients.
  const std::vector<std::string>& names() const;
  const std::vector<double>& values() const;
  const std::vector<double>& se() const;

  double loglik() const;
  double aic() const;

  Distribution life(const std::vector<double>& at) const;

  Estimate ci(const std::string& parameter, const LimitOptions& options = {}) const;
  Estimate quantile(double p, const std::vector<double>& at, const LimitOptions& options = {}) const;
  Estimate reliability(double t, const std::vector<double>& at, const LimitOptions& options = {}) const;
  Estimate hazard(double t, const std::vector<double>& at, const LimitOptions& options = {}) const;
  Estimate mean(const std::vector<double>& at, const LimitOptions& options = {}) const;

  // Likelihood-ratio tests of whether a covariate matters, and of whether the laws fit.
  Significance test(const std::string& covariate, const SimulationOptions& options = {}) const;
  Significance lack_of_fit(const SimulationOptions& options = {}) const;

  // The Cox-Snell residual of each row. They are lives of a standard exponential if the model is right.
  std::vector<double> residuals() const;

 private:
  friend struct Access;
  struct State;
  explicit Regression(State state);
  std::shared_ptr<const State> state_;
};

// The model is the name of a family that has one scale. Throws NoMaximumError, naming the covariates, if the
// data cannot tell their effects apart.
Regression regress(const LifeData& data, const std::vector<Covariate>& covariates,
                   const std::string& model = "weibull", int workers = all_workers);

}  // namespace pywb

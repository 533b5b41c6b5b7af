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
  eyring,       // Arrhenius's, and the scale is also divided by the temperature in kelvin.
  // The share of the unit's whole hazard that earlier fixes have removed. It has no coefficient.
  effectiveness,
};

struct Covariate {
  std::string name;
  std::vector<double> values;  // For each row, or for each step if it is stepped.
  Law law = Law::linear;
  bool is_stepped = false;
  std::vector<std::string> causes{};  // With "competing-risks", the causes that it acts on. Empty for all.
};

struct RegressionOptions {
  // For a step-stress test, the age at which each step begins. If the units had different profiles of steps,
  // the profiles stand end to end, each from 0, and `profiles` has the number of each row's, counted from 0.
  std::vector<double> step_starts{};
  std::vector<std::size_t> profiles{};
  // Each names two or more covariates. Their product gets a coefficient, with a name such as "lot=2:load".
  std::vector<std::vector<std::string>> interactions{};
  // The covariates that the log shape depends on too. Their coefficients have names such as "shape:load".
  std::vector<std::string> shape{};
  // Parameters or coefficients to hold. With several modes, a name without an index stands for every mode's.
  Arguments fixed{};
  std::size_t modes = 0;      // Of "poly-weibull", from 2 to 4. At 0 there are two.
  int workers = all_workers;  // The result does not depend on it.
  // The name of a temperature, and the value of it at which an effectiveness holds. A fix is then taken to
  // raise the activation energy. Without it, a fix removes the same share of the hazard at every stress.
  std::optional<std::pair<std::string, double>> fixes_rated_at{};
  // The label of each row's batch. The parameters then gain "batch_sd", and a life is for a new batch.
  std::vector<std::string> batch{};
};

// Wherever it is an argument, `at` has a value for each covariate, in the order in which they were given.
class Regression {
 public:
  // Check this: C++ has no warnings. Unless it is `converged`, the first note says why.
  Status status() const;
  const std::vector<std::string>& notes() const;

  // The family's parameters, with "intercept" in place of its scale, and then the coefficients. With several
  // modes each name ends in its mode's index, as in "shape[0]". Causes are in the order of their sorted
  // labels.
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

  // Likelihood-ratio tests of whether a covariate matters, and of whether the laws fit. An interaction is
  // tested by a name such as "lot:load", and a term of the shape by one such as "shape:load".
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

// The model is the name of a family that has one scale, "competing-risks" for a Weibull mode for each
// recorded cause, or "poly-weibull" for modes whose causes were not recorded. Throws NoMaximumError, naming
// the covariates, if the data cannot tell their effects apart.
Regression regress(const LifeData& data, const std::vector<Covariate>& covariates,
                   const std::string& model = "weibull", int workers = all_workers);
Regression regress(const LifeData& data, const std::vector<Covariate>& covariates, const std::string& model,
                   const RegressionOptions& options);

}  // namespace pywb

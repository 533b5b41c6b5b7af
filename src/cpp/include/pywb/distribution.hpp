// Every family and composition, by the names and parameters that the Python classes have.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <utility>

#include "pywb/data.hpp"
#include "pywb/terms.hpp"

namespace pywb {

// {"scale", 100}, or for a vector {"shape", {0.7, 82.3}}.
struct Argument {
  Argument(std::string name_, double value) : name(std::move(name_)), values{value} {}
  Argument(std::string name_, std::vector<double> values_)
      : name(std::move(name_)), values(std::move(values_)), is_vector(true) {}
  Argument(std::string name_, std::initializer_list<double> values_)
      : name(std::move(name_)), values(values_), is_vector(true) {}

  std::string name;
  std::vector<double> values;
  bool is_vector = false;
};
using Arguments = std::vector<Argument>;

// In the order of Distribution::names. The derivatives are NaN where the likelihood is 0.
struct Derivatives {
  double loglik;
  std::vector<double> score;
  std::vector<double> information;  // Observed, by rows.
};

class Distribution {
 public:
  const std::string& family() const;

  // The parameters, flattened: "shape[0]", "base.scale", "parts[1].shape".
  std::vector<std::string> names() const;
  const std::vector<double>& values() const;
  double value(const std::string& name) const;

  // The same structure with other values, in that order. It reuses what this one has compiled.
  Distribution with_values(const std::vector<double>& values) const;

  // NaN gives NaN, as does a probability outside [0, 1]. `out` must not overlap `in`.
  void evaluate(Function function, const double* in, std::size_t n, double* out,
                int workers = all_workers) const;
  double evaluate(Function function, double in) const;

  double pdf(double t) const { return evaluate(Function::pdf, t); }
  double logpdf(double t) const { return evaluate(Function::logpdf, t); }
  double cdf(double t) const { return evaluate(Function::cdf, t); }
  double logcdf(double t) const { return evaluate(Function::logcdf, t); }
  double sf(double t) const { return evaluate(Function::sf, t); }
  double logsf(double t) const { return evaluate(Function::logsf, t); }
  double hazard(double t) const { return evaluate(Function::hazard, t); }
  double cumhazard(double t) const { return evaluate(Function::cumhazard, t); }
  double ppf(double p) const { return evaluate(Function::ppf, p); }
  double isf(double p) const { return evaluate(Function::isf, p); }

  std::pair<double, double> support() const;

  // The draws depend only on the seed.
  std::vector<double> rvs(std::size_t size, std::uint64_t seed) const;

  // A moment that diverges is infinite, and one that is undefined is NaN. These may throw ConvergenceError.
  double moment(double k) const;
  double mean() const { return moment(1); }
  double median() const { return ppf(0.5); }
  double mode() const;  // Where the density is highest, or the earliest of several such ages.
  double var() const;
  double std() const;
  double skewness() const;
  double kurtosis() const;  // 3 for a normal distribution.
  double partial_moment(double k, double t) const;
  double mean_residual_life(double t) const;
  double mgf(double s) const;
  double entropy(double order = 1) const;

  // The ages at which the hazard stops falling and rises, or the reverse.
  std::vector<double> hazard_turns() const;

  double loglik(const LifeData& data, int workers = all_workers) const;
  Derivatives derivatives(const LifeData& data, int workers = all_workers) const;

 private:
  friend struct Access;
  struct State;
  explicit Distribution(const State& state);
  std::shared_ptr<const State> state_;
};

// distribution("Weibull", {{"shape", 2}, {"scale", 100}})
Distribution distribution(const std::string& family, const Arguments& arguments);

// compose("Exponentiated", {base}, {{"power", 2}}), or compose("Series", {first, second})
Distribution compose(const std::string& composition, const std::vector<Distribution>& parts,
                     const Arguments& arguments = {});

}  // namespace pywb

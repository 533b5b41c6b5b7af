// Posteriors, which need no starting values and no tuning.
//
//   pywb::bayes::Options options;
//   options.priors = {{"shape", pywb::distribution("Lognormal", {{"mu", 0.7}, {"sigma", 0.2}})}};
//   const pywb::Estimate b10 = pywb::bayes::fit(data, "weibull", options).quantile(0.1);
#pragma once

#include <utility>

#include "pywb/fit.hpp"

namespace pywb {
struct Access;
}

namespace pywb::bayes {

// A prior on the age by which this share of the units has failed. For the B10 life it is 0.1.
struct LifePrior {
  double share;
  Distribution prior;
};

struct Options {
  // A name without an index stands for every mode's. The other parameters have weak priors.
  std::vector<std::pair<std::string, Distribution>> priors{};
  std::optional<LifePrior> life_prior{};
  std::size_t modes = 0;  // At 0, one to four modes have the prior weights 0.4, 0.3, 0.2 and 0.1.
  Arguments fixed{};
  std::size_t draws = 4000;
  std::uint64_t seed = 0;
  int workers = all_workers;  // The result does not depend on it.
};

class Posterior {
 public:
  // Check these: C++ has no warnings. There are none if the chains have converged.
  const std::vector<std::string>& warnings() const;
  // What else to know, such as that tied ages were taken as rounded.
  const std::vector<std::string>& notes() const;
  // The worst of any quantity that was watched.
  double rhat() const;
  double ess() const;

  // They have equal weight, and may differ in their number of modes.
  std::vector<Distribution> draws() const;
  // Of one mode, of two, and so on. Empty for a model that has no modes.
  const std::vector<double>& mode_probabilities() const;

  // The value is the median, and the limits cut off equal tails. Of the options, only `level`, `side` and
  // `given` matter. Parameters are those of the most probable number of modes.
  Estimate ci(const std::string& parameter, const LimitOptions& options = {}) const;
  Estimate quantile(double p, const LimitOptions& options = {}) const;
  Estimate reliability(double t, const LimitOptions& options = {}) const;
  Estimate hazard(double t, const LimitOptions& options = {}) const;
  Estimate mean(const LimitOptions& options = {}) const;

  // The chance that a new unit outlives t, averaged over the draws.
  double predictive_sf(double t) const;

 private:
  friend struct pywb::Access;
  struct State;
  explicit Posterior(State state);
  std::shared_ptr<const State> state_;
};

// Throws NoMaximumError, naming the prior that is needed, if the posterior would be improper.
Posterior fit(const LifeData& data, const std::string& model = "poly-weibull", const Options& options = {});

}  // namespace pywb::bayes

// Tests of fit, tests of one model against another, rankings, and the fixes that a requirement calls for.
//
//   const pywb::Significance test = pywb::likelihood_ratio(exponential_fit, weibull_fit);
//   const pywb::Fit best = pywb::compare(data).ranked.at(0).fit;
#pragma once

#include "pywb/fit.hpp"

namespace pywb {

// For a p-value that is found by simulating samples from a fit and fitting them again.
struct SimulationOptions {
  std::size_t replicates = 1000;
  std::uint64_t seed = 0;
  int workers = all_workers;  // The result does not depend on it.
};

// A small p-value is evidence against the model, or against the simpler of two.
struct Significance {
  std::string name;
  double statistic, pvalue;
  bool is_simulated;  // Otherwise the p-value is from chi-squared.
  std::vector<std::string> notes{};
};

// The Kolmogorov-Smirnov, Anderson-Darling and Cramer-von Mises tests.
struct GoodnessOfFit {
  Significance ks, ad, cvm;
  // Chen and Balakrishnan's W* and A*. They are NaN unless every unit failed at a known age.
  double w_star = std::numeric_limits<double>::quiet_NaN(), a_star = std::numeric_limits<double>::quiet_NaN();
};

GoodnessOfFit gof(const Fit& fit, const SimulationOptions& options = {});

// `automatic` uses chi-squared where the simpler model is a regular special case, and otherwise the
// bootstrap.
enum class TestMethod { automatic, chi_squared, bootstrap };

// Throws std::invalid_argument if the fits are of different data, or, except for the bootstrap, if the first
// model is not known to be a special case of the second.
Significance likelihood_ratio(const Fit& simpler, const Fit& fuller,
                              TestMethod method = TestMethod::automatic,
                              const SimulationOptions& options = {});

// Tests a Weibull, a poly-Weibull or a Weibull mixture against one with a further mode.
Significance another_mode(const Fit& fit, const SimulationOptions& options = {});

enum class Criterion { aic, aicc, bic, hqic };

struct RankedFit {
  std::string model;
  Fit fit;
  double difference;  // Its criterion less the best. NaN if the fit is bounded, and so not ranked.
  double weight;      // Its share of the evidence. It is 0 if an earlier fit is the same model.
};

struct FailedFit {
  std::string model, reason;
};

struct Comparison {
  std::vector<RankedFit> ranked;  // Best first.
  std::vector<FailedFit> failed;
};

// Without `models`, it compares eleven common ones.
Comparison compare(const LifeData& data, const std::vector<std::string>& models = {},
                   Criterion criterion = Criterion::aicc, int workers = all_workers);

// One-sided lower confidence limits on life when the Weibull shape is known. They exist even if no unit
// failed, and then the value is NaN. Throws DataError for a failure in an interval, and for right truncation.
class Weibayes {
 public:
  Weibayes(const LifeData& data, double shape);

  Estimate quantile(double p, double level = 0.95) const;
  Estimate reliability(double t, double level = 0.95) const;

 private:
  friend struct Access;
  struct State;
  std::shared_ptr<const State> state_;
};

// After fixes, no more than the share `quantile` of the units may fail by the age `target`.
struct Requirement {
  double target;
  double quantile = 0.5;
  std::vector<std::size_t> modes{};  // The failure modes that are fixed. If it is empty, all are.
};

// The least effectiveness that meets the requirement, where a fix multiplies a hazard by 1 - effectiveness.
// Throws std::invalid_argument if none below 1 is enough.
double required_effectiveness(const Distribution& life, const Requirement& requirement);

// The same with this confidence, by the lower profile-likelihood limit.
double required_effectiveness(const Fit& fit, const Requirement& requirement, double level);

}  // namespace pywb

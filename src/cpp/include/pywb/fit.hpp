// Maximum-likelihood fits and their confidence limits.
#pragma once

#include <limits>
#include <optional>

#include "pywb/distribution.hpp"

namespace pywb {

struct FitOptions {
  std::size_t modes = 0;  // The most modes to fit. At 0, from 1 to 4 are chosen.
  Arguments fixed{};      // Parameters to hold. In a vector, NaN leaves one free.
  double max_shape = std::numeric_limits<double>::infinity();
  int workers = all_workers;  // The result does not depend on it.
};

// `calibrated` holds its level with few failures, and allows for a number of modes that was chosen.
enum class Method { wald, profile, bootstrap, calibrated };
enum class Side { both, lower, upper };

struct LimitOptions {
  double level = 0.95;
  Method method = Method::wald;
  Side side = Side::both;
  // For the bootstrap.
  std::size_t replicates = 1000;
  std::uint64_t seed = 0;
  int workers = all_workers;
  // The age that the unit has survived to. A quantile or the mean is then of the life that remains, while the
  // age of a reliability is still counted from new.
  std::optional<double> given{};
};

// A side that was not asked for, or never closes, is the end of the range. One that does not exist is NaN.
struct Estimate {
  double value, lower, upper;
  // Why a limit is not an ordinary number, or should be doubted. The last names a calibrated limit's
  // technique.
  std::vector<std::string> notes{};
};

class Fit {
 public:
  const Distribution& dist() const;

  // Check this: C++ has no warnings. Unless it is `converged`, the first note says why.
  Status status() const;
  const std::vector<std::string>& notes() const;

  // For each of dist().names(): 0 if it was fixed, and NaN if no standard error exists.
  const std::vector<double>& se() const;

  // The free parameters, and their covariance by rows.
  std::vector<std::string> names() const;
  std::vector<double> cov() const;

  double loglik() const;
  std::size_t n_params() const;
  double aic() const;
  double aicc() const;
  double bic() const;
  double hqic() const;

  // Reasons to doubt the model, as sentences: another family fits clearly better, or this one fits badly.
  std::vector<std::string> doubts() const;

  Estimate ci(const std::string& parameter, const LimitOptions& options = {}) const;
  Estimate quantile(double p, const LimitOptions& options = {}) const;
  Estimate reliability(double t, const LimitOptions& options = {}) const;
  Estimate hazard(double t, const LimitOptions& options = {}) const;
  Estimate mean(const LimitOptions& options = {}) const;

 private:
  friend struct Access;
  struct State;
  explicit Fit(const State& state);
  std::shared_ptr<const State> state_;
};

// The highest regular maximum of the likelihood. Throws DataError if the model cannot have produced a row,
// and NoMaximumError if the data determine no estimate.
Fit fit(const LifeData& data, const std::string& model = "poly-weibull", const FitOptions& options = {});

// The distribution gives the structure, and one more starting point.
Fit fit(const LifeData& data, const Distribution& model, const FitOptions& options = {});

// The names that `fit` takes.
std::vector<std::string> model_names();

}  // namespace pywb

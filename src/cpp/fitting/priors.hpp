// The priors that a user gives, and the account of those that a posterior used.
#pragma once

#include "models/model.hpp"

namespace pywb::core {

// A prior on the age by which this share of the units has failed.
struct LifePrior {
  double share;
  Model distribution;

  std::string name() const;  // Such as "B10".
};

struct Priors {
  // A name without an index, or without its part, stands for all that match: "shape" is "shape[1]" and
  // "parts[0].shape" too.
  std::vector<std::pair<std::string, Model>> of_parameters{};
  std::optional<LifePrior> of_life{};

  // The prior that names this parameter most closely, or null.
  const Model* find(const std::string& parameter) const;

  // Whether any names one mode or part, and so tells it from the others.
  bool name_single_modes() const;

  // Throws std::invalid_argument for one that matches none of these, or for two on one parameter.
  void require_among(const std::vector<std::string>& parameters) const;
};

// By default the logarithm of a shape is normal, with 99% of the shapes between 0.02 and 200.
constexpr double usual_log_shape = ln2, usual_log_shape_spread = 1.7878;

// A prior is drawn from its quantiles at normal deviates this far apart, from minus to plus the reach.
constexpr double prior_step = 0.125, prior_reach = 3.5;

struct PriorInUse {
  std::string name;
  std::string text;
  bool is_default;
  Vector quantiles{};  // Empty if it has none of its own.
  // If the prior is flat, the coordinate along which the likelihood must make up for that.
  std::optional<std::size_t> flat_coordinate{};
};

// `quantile` takes a normal deviate. `kind` is a word for the distribution.
PriorInUse described(std::string name, const std::string& kind, bool is_default,
                     const std::function<double(double)>& quantile);
PriorInUse described(std::string name, const Model& given);
PriorInUse usual_shape_prior(std::string name);

// Adds to each sum the log density, under the prior, of the logarithm of a value. That is logs[k].
void add_density_of_logs(const Model& prior, const double* logs, std::size_t count, double* sums);

}  // namespace pywb::core

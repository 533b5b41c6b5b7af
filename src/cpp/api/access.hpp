// What the public classes hold.
#pragma once

#include "data/causes.hpp"
#include "fitting/covariates.hpp"
#include "inference/posterior/posterior.hpp"
#include "inference/significance.hpp"
#include "pywb/pywb.hpp"

namespace pywb {

struct LifeData::State {
  core::LifeData rows;
  core::CauseLabels labels;  // The rows have their causes only if a fit could use them.
};

struct Distribution::State {
  core::Model model;
};

struct Fit::State {
  core::Fitted fitted;
  std::vector<std::string> notes;
  Distribution dist;
};

struct Regression::State {
  core::Fitted fitted;
  core::CovariateCoding coding;
  std::vector<core::Vector> levels;  // Of each covariate. Empty unless it is categorical.
  std::vector<std::string> notes;
  std::vector<std::size_t> places;  // Of the parameters among the core's, which include the offsets.
  std::vector<std::string> names{};
  core::Vector values{}, se{};
};

struct bayes::Posterior::State {
  core::Posterior posterior;
  std::vector<std::string> warnings{}, notes{};
};

struct Access {
  using RegressionState = Regression::State;

  static const core::LifeData& rows(const LifeData& data) { return data.state_->rows; }
  static const core::Model& model(const Distribution& dist) { return dist.state_->model; }
  static std::shared_ptr<const core::LifeData> shared_rows(const LifeData& data) {
    return {data.state_, &data.state_->rows};
  }
  static const core::CauseLabels& labels(const LifeData& data) { return data.state_->labels; }
  static const core::Fitted& fitted(const Fit& fit) { return fit.state_->fitted; }

  static const core::Posterior& posterior(const bayes::Posterior& found) { return found.state_->posterior; }

  static Regression wrap(Regression::State state) { return Regression(std::move(state)); }
  static bayes::Posterior wrap(core::Posterior posterior) { return bayes::Posterior({std::move(posterior)}); }
  static Significance wrap(const core::TestResult& test) {
    return {test.name, test.statistic, test.pvalue, test.outcomes.has_value(), core::texts_of(test.notes)};
  }
  static Distribution wrap(core::Model model) { return Distribution({std::move(model)}); }
  static Fit wrap(const core::Fitted& fitted) {
    return Fit({fitted, core::texts_of(fitted.fit.notes), wrap(fitted.fit.model)});
  }

  static core::Batch batch(const SimulationOptions& options) {
    if (options.replicates == 0) throw std::invalid_argument("replicates is 0, but it must be at least 1.");
    return {options.seed, 0, options.replicates, options.workers};
  }

  // The model with what the options hold or limit. Throws DataError if it needs causes that the data lack.
  static core::Fitter fitter(const core::Fitter& model, const LifeData& data, const FitOptions& options);

  static core::LimitRequest request(core::Quantity quantity, double at, const LimitOptions& options);
  static Estimate estimate(const core::Intervals& found);
  static Estimate estimate(const core::Fitted& fitted, const core::LimitRequest& request,
                           const LimitOptions& options);

  // The arguments by their flat names.
  static std::vector<std::pair<std::string, double>> flattened(const Arguments& arguments);

  // Throws std::invalid_argument, with the names that there are.
  static std::size_t place_of(const core::Family& family, const std::string& name);
};

}  // namespace pywb

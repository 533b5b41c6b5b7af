// What the public classes hold.
#pragma once

#include "api/coding.hpp"
#include "data/causes.hpp"
#include "inference/posterior/posterior.hpp"
#include "inference/prediction/forecast.hpp"
#include "inference/several/part.hpp"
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

// Each life that is taken from a fit points to its one source, by which they are known to share their error.
struct Evidence {
  core::Source source;

  const core::Fitted& fitted() const { return *source.fitted; }
};

struct Fit::State : Evidence {
  std::vector<std::string> notes;
  Distribution dist;
};

struct Regression::State : Evidence {
  Coding coding;
  std::vector<std::string> notes;
  std::vector<std::size_t> places;  // Of the parameters among the core's, which include the offsets.
  std::vector<std::string> names{};
  core::Vector values{}, se{};
};

struct Estimates::State : Evidence {
  std::vector<std::string> notes;
  std::optional<Coding> coding{};
  std::vector<std::string> labels{};  // Of its batches or its units.
  double warranty = core::infinity;
  bool is_shown = false;  // Whether the caller sees other parameters than the core's.
  std::vector<std::string> names{};
  core::Vector values{}, se{};
};

struct bayes::Posterior::State : Evidence {
  std::vector<std::string> warnings{}, notes{};

  const core::Posterior& posterior() const { return *source.posterior; }
};

struct Weibayes::State : Evidence {
  bool has_failures;
};

struct Life::State {
  core::Part part;
  core::SourcePtr source;  // Null for a system, and for a life that is known.
  core::Condition condition;
};

struct Access {
  using RegressionState = Regression::State;
  using EstimatesState = Estimates::State;

  static const Regression::State& state(const Regression& fit) { return *fit.state_; }
  static const Estimates::State& state(const Estimates& fit) { return *fit.state_; }
  static const Weibayes::State& state(const Weibayes& test) { return *test.state_; }
  static const core::Part& part(const Life& life) { return life.state_->part; }

  template <class Result>
  static core::SourcePtr source(const Result& result) {
    return {result.state_, &result.state_->source};
  }

  static const core::LifeData& rows(const LifeData& data) { return data.state_->rows; }
  static const core::Model& model(const Distribution& dist) { return dist.state_->model; }
  static std::shared_ptr<const core::LifeData> shared_rows(const LifeData& data) {
    return {data.state_, &data.state_->rows};
  }
  static const core::CauseLabels& labels(const LifeData& data) { return data.state_->labels; }
  static const core::Fitted& fitted(const Fit& fit) { return fit.state_->fitted(); }

  static const core::Posterior& posterior(const bayes::Posterior& found) { return found.state_->posterior(); }

  static Regression wrap(Regression::State state) { return Regression(std::move(state)); }
  static bayes::Posterior wrap(core::Posterior posterior) {
    return bayes::Posterior({{{{}, {}, std::make_shared<core::Posterior>(std::move(posterior))}}});
  }
  static Significance wrap(const core::TestResult& test) {
    return {test.name, test.statistic, test.pvalue, test.outcomes.has_value(), core::texts_of(test.notes)};
  }
  static Distribution wrap(core::Model model) { return Distribution({std::move(model)}); }
  static Fit wrap(const core::Fitted& fitted) {
    return Fit({{{fitted}}, core::texts_of(fitted.fit.notes), wrap(fitted.fit.model)});
  }

  static LifeData wrap(core::LifeData rows);
  // It fills in the names, the values and the errors.
  static Estimates wrap(Estimates::State state);
  static Forecast wrap(core::Forecast found);

  static Life life(core::SourcePtr source, core::Condition condition = {});
  static Life life(core::Part part, core::SourcePtr source = {}, core::Condition condition = {});
  static core::UncertainLife uncertain(const Life& life, std::uint64_t seed, bool is_for_forecast = false);
  static Forecast forecast(const core::UncertainLife& life, const std::vector<double>& ahead,
                           const Fleet& fleet, const ForecastOptions& options);

  static core::Batch batch(const SimulationOptions& options) {
    if (options.replicates == 0) throw std::invalid_argument("replicates is 0, but it must be at least 1.");
    return {options.seed, 0, options.replicates, options.workers};
  }

  // The model with what the options hold or limit. Throws DataError if it needs causes that the data lack.
  static core::Fitter fitter(const core::Fitter& model, const LifeData& data, const FitOptions& options);
  static core::Fitter fitter(const core::Fitter& model, const FitOptions& options);
  static core::Fitter fitter_like(const core::Model& model);

  static std::vector<GroupFit> fit_groups(const core::LifeData& rows, const std::vector<std::string>& by,
                                          const core::Fitter& fitter, int workers);

  static core::LimitRequest request(core::Quantity quantity, double at, const LimitOptions& options);
  static core::Intervals intervals(const core::Fitted& fitted, const core::LimitRequest& request,
                                   const LimitOptions& options);
  static core::Intervals intervals(const Life& life, core::Quantity quantity, double at,
                                   const LimitOptions& options);
  static Estimate estimate(const core::Intervals& found);
  static Estimate estimate(const core::Fitted& fitted, const core::LimitRequest& request,
                           const LimitOptions& options);

  // The arguments by their flat names.
  static std::vector<std::pair<std::string, double>> flattened(const Arguments& arguments);

  // Throws std::invalid_argument, with the names that there are.
  static std::size_t place_of(const core::Family& family, const std::string& name);
};

}  // namespace pywb

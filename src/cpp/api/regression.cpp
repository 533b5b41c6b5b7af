#include <set>

#include "api/access.hpp"
#include "fitting/catalogue.hpp"
#include "inference/regression_checks.hpp"
#include "numerics/text.hpp"

namespace pywb {
namespace {

using core::Quantity;

constexpr double absolute_zero = -273.15;

core::Vector levels_of(const Covariate& covariate) {
  for (std::size_t i = 0; i < covariate.values.size(); ++i) {
    if (!std::isfinite(covariate.values[i])) throw DataError(i, covariate.name + " must be a finite number.");
  }
  const std::set<double> levels(covariate.values.begin(), covariate.values.end());
  if (levels.size() < 2)
    throw NoMaximumError(covariate.name + " has only one level, so it has no effect to estimate.");
  return {levels.begin(), levels.end()};
}

}  // namespace

Regression regress(const LifeData& data, const std::vector<Covariate>& covariates, const std::string& model,
                   int workers) {
  core::Fitter fitter = core::named_model(model);
  if (fitter.by_modes || fitter.by_causes)
    throw std::invalid_argument("model is \"" + model +
                                "\", but a regression here needs a family with one scale.");
  if (covariates.empty()) throw std::invalid_argument("there are no covariates. Without any, use pywb::fit.");
  CovariateCoding coding;
  core::Regressors regressors{std::vector<core::Design>(1), {}};
  const auto add = [&](core::Stress stress, const core::Vector& values, double level) {
    if (coding.sources.size() == core::max_stresses)
      throw std::invalid_argument("a regression has at most " + std::to_string(core::max_stresses) +
                                  " coefficients.");
    regressors.designs[0].emplace_back(std::move(stress), values.data(), values.size(), Access::rows(data),
                                       regressors.steps);
    coding.sources.emplace_back(coding.covariates.size(), level);
  };
  for (const Covariate& covariate : covariates) {
    const core::Vector& levels =
        coding.levels.emplace_back(covariate.law == Law::categorical ? levels_of(covariate) : core::Vector());
    for (std::size_t k = 1; k < levels.size(); ++k) {
      core::Vector marks;
      for (double value : covariate.values) marks.push_back(value == levels[k]);
      add({covariate.name + "=" + core::rounded_text(levels[k], 15), core::Law::level}, marks, levels[k]);
    }
    if (levels.empty()) {
      const core::Law law = covariate.law == Law::linear  ? core::Law::linear
                            : covariate.law == Law::power ? core::Law::power
                                                          : core::Law::arrhenius;
      add({covariate.name, law, absolute_zero}, covariate.values, core::not_a_number);
    }
    coding.covariates.push_back(covariate.name);
  }
  const core::ProblemPtr problem =
      core::regression_problem(std::move(fitter), Access::shared_rows(data), std::move(regressors));
  std::vector<std::string> names;
  for (const core::Parameter& parameter : core::regression_parameters(*problem)->parameters()) {
    if (std::count(names.begin(), names.end(), parameter.name))
      throw std::invalid_argument("two parameters are named \"" + parameter.name +
                                  "\". Rename that covariate.");
    names.push_back(parameter.name);
  }
  const core::Fitted fitted = core::solve(problem, workers);
  return Access::wrap(
      Access::RegressionState{fitted, core::texts_of(fitted.fit.notes), std::move(names), std::move(coding)});
}

core::Condition CovariateCoding::condition(const core::Vector& at) const {
  if (at.size() != covariates.size()) {
    throw std::invalid_argument("at has " + std::to_string(at.size()) + " values, but there are " +
                                std::to_string(covariates.size()) + " covariates.");
  }
  core::Condition result;
  for (const auto& [place, level] : sources) {
    const core::Vector& known = levels[place];
    if (!known.empty() && !std::count(known.begin(), known.end(), at[place]))
      throw std::invalid_argument(covariates[place] + " is " + core::exact_text(at[place]) +
                                  ", which is not one of its levels.");
    result.stresses.push_back(known.empty() ? at[place] : at[place] == level);
  }
  return result;
}

Regression::Regression(State state) : state_(std::make_shared<State>(std::move(state))) {}

Status Regression::status() const { return state_->fitted.fit.status; }
const std::vector<std::string>& Regression::notes() const { return state_->notes; }
const std::vector<std::string>& Regression::names() const { return state_->names; }
const std::vector<double>& Regression::values() const { return state_->fitted.fit.model.values(); }
const std::vector<double>& Regression::se() const { return state_->fitted.fit.se; }
double Regression::loglik() const { return state_->fitted.fit.loglik; }
double Regression::aic() const { return state_->fitted.fit.aic(); }
std::vector<double> Regression::residuals() const { return core::residuals(state_->fitted).values; }

Distribution Regression::life(const std::vector<double>& at) const {
  return Access::wrap(state_->fitted.problem->life(state_->fitted.fit.model, state_->coding.condition(at)));
}

namespace {

Estimate estimate(const Access::RegressionState& state, Quantity quantity, double point,
                  const core::Vector& at, const LimitOptions& options) {
  core::LimitRequest request = Access::request(quantity, point, options);
  request.condition = state.coding.condition(at);
  return Access::estimate(state.fitted, request, options);
}

}  // namespace

Estimate Regression::ci(const std::string& parameter, const LimitOptions& options) const {
  const std::size_t place = Access::place_of(state_->fitted.fit.model.family(), parameter);
  return Access::estimate(state_->fitted, Access::request(Quantity::parameter, double(place), options),
                          options);
}

Estimate Regression::quantile(double p, const std::vector<double>& at, const LimitOptions& options) const {
  return estimate(*state_, Quantity::quantile, p, at, options);
}

Estimate Regression::reliability(double t, const std::vector<double>& at, const LimitOptions& options) const {
  return estimate(*state_, Quantity::reliability, t, at, options);
}

Estimate Regression::hazard(double t, const std::vector<double>& at, const LimitOptions& options) const {
  return estimate(*state_, Quantity::hazard, t, at, options);
}

Estimate Regression::mean(const std::vector<double>& at, const LimitOptions& options) const {
  return estimate(*state_, Quantity::mean, 0, at, options);
}

Significance Regression::test(const std::string& covariate, const SimulationOptions& options) const {
  std::vector<std::size_t> places;
  for (std::size_t k = 0; k < state_->coding.sources.size(); ++k) {
    if (state_->coding.covariates[state_->coding.sources[k].first] == covariate) places.push_back(k);
  }
  if (places.empty()) throw std::invalid_argument("the regression has no covariate \"" + covariate + "\".");
  return Access::wrap(core::term_test(state_->fitted, places, covariate, Access::batch(options)));
}

Significance Regression::lack_of_fit(const SimulationOptions& options) const {
  return Access::wrap(core::law_test(state_->fitted, Access::batch(options)));
}

}  // namespace pywb

#include <set>

#include "api/access.hpp"
#include "fitting/batches.hpp"
#include "fitting/catalogue.hpp"
#include "inference/regression_checks.hpp"
#include "models/poly_weibull/poly_weibull.hpp"
#include "numerics/text.hpp"
#include "pywb/errors.hpp"

namespace pywb {
namespace {

using core::CovariateCoding;
using core::Quantity;
using Rows = std::shared_ptr<const core::LifeData>;

// The rows with the causes of the model's modes, if it has several.
Rows rows_for(const core::Fitter& model, const LifeData& data, const RegressionOptions& options) {
  const bool is_unlabelled = model.by_modes && !model.by_causes;
  if (options.modes && !is_unlabelled)
    throw std::invalid_argument("modes is for \"poly-weibull\", but the model is " + model.name + ".");
  if (model.by_causes) core::require_fittable(Access::labels(data));
  if (!is_unlabelled) return Access::shared_rows(data);
  if (!core::is_poly_weibull(*model.family))
    throw std::invalid_argument(model.name +
                                " has several scales, so it cannot be the model of a regression.");
  if (!options.step_starts.empty())
    throw std::invalid_argument("in a step-stress test, modes need their recorded causes. Fit \"weibull\".");
  const std::size_t modes = options.modes ? options.modes : model.options.modes ? model.options.modes : 2;
  return std::make_shared<core::LifeData>(core::with_unknown_causes(Access::rows(data), modes));
}

core::Steps steps_of(const RegressionOptions& options, const std::vector<Covariate>& covariates,
                     std::size_t rows) {
  const bool is_any_stepped = std::any_of(covariates.begin(), covariates.end(),
                                          [](const Covariate& covariate) { return covariate.is_stepped; });
  if (!is_any_stepped && !(options.step_starts.empty() && options.profiles.empty()))
    throw std::invalid_argument("the options have steps, but no covariate is stepped.");
  if (!options.profiles.empty() && options.profiles.size() != rows)
    throw std::invalid_argument("profiles must have a value for each row.");
  return {options.step_starts, {options.profiles.begin(), options.profiles.end()}};
}

// A value that is held goes to its coefficient, or else to the family.
void hold(const Arguments& fixed, std::size_t modes, CovariateCoding& coding, core::Fitter& fitter) {
  for (const auto& [name, value] : Access::flattened(fixed)) {
    const bool is_left_free = std::isnan(value) && !name.empty() && name.back() == ']';
    if (is_left_free || coding.hold(name, value)) continue;
    if (name.rfind("scale", 0) == 0 || name.rfind("intercept", 0) == 0)
      throw std::invalid_argument("fixed has \"" + name +
                                  "\", but the intercept of a regression cannot be held.");
    const bool is_every_shape = modes > 0 && name == "shape";
    for (std::size_t j = 0; j < (is_every_shape ? modes : 1); ++j)
      fitter.options.fixed.emplace_back(is_every_shape ? core::indexed(name, j) : name, value);
  }
}

// The places of the parameters among the core's, which include the offsets.
std::vector<std::size_t> parameter_places(const core::Problem& problem, const CovariateCoding& coding) {
  const core::FamilyPtr all = core::regression_parameters(problem);
  const std::size_t first_term = all->size() - coding.terms().size();
  std::vector<std::size_t> places;
  std::set<std::string> names;
  for (std::size_t i = 0; i < all->size(); ++i) {
    if (i >= first_term && coding.terms()[i - first_term].is_offset) continue;
    const std::string& name = all->parameters()[i].name;
    if (!names.insert(name).second)
      throw std::invalid_argument("two parameters are named \"" + name + "\". Rename that covariate.");
    places.push_back(i);
  }
  return places;
}

}  // namespace

Regression regress(const LifeData& data, const std::vector<Covariate>& covariates, const std::string& model,
                   int workers) {
  RegressionOptions options;
  options.workers = workers;
  return regress(data, covariates, model, options);
}

Regression regress(const LifeData& data, const std::vector<Covariate>& covariates, const std::string& model,
                   const RegressionOptions& options) {
  if (covariates.empty()) throw std::invalid_argument("there are no covariates. Without any, use pywb::fit.");
  core::Fitter fitter = core::named_model(model);
  const Rows rows = rows_for(fitter, data, options);
  const std::vector<std::string> causes =
      fitter.by_modes ? rows->labels()->names : std::vector<std::string>();
  if (!causes.empty()) fitter = {core::poly_weibull(causes.size()), {}, false, true, fitter.name};
  Coding coding(covariates, options, causes);
  std::vector<core::Vector> places_of_levels;
  const std::vector<core::Column> columns = coding.columns(covariates, places_of_levels);
  hold(options.fixed, causes.size(), coding.formula, fitter);
  core::Regressors regressors =
      coding.formula.regressors(columns, *rows, steps_of(options, covariates, data.size()));
  core::ProblemPtr problem = core::regression_problem(std::move(fitter), rows, std::move(regressors));
  std::vector<std::size_t> places = parameter_places(*problem, coding.formula);
  if (!options.batch.empty()) {
    places.push_back(core::regression_parameters(*problem)->size());
    problem = core::batch_problem(problem, arguments::Labels("batch", options.batch, data.size()).places);
  }
  const core::Fitted fitted = core::solve(problem, options.workers);

  Access::RegressionState state{{{fitted}}, std::move(coding), core::texts_of(fitted.fit.notes), places};
  for (std::size_t i : places) {
    state.names.push_back(fitted.fit.model.family().parameters()[i].name);
    state.values.push_back(fitted.fit.model.values()[i]);
    state.se.push_back(fitted.fit.se[i]);
  }
  return Access::wrap(std::move(state));
}

Regression::Regression(State state) : state_(std::make_shared<State>(std::move(state))) {}

Status Regression::status() const { return state_->fitted().fit.status; }
const std::vector<std::string>& Regression::notes() const { return state_->notes; }
const std::vector<std::string>& Regression::names() const { return state_->names; }
const std::vector<double>& Regression::values() const { return state_->values; }
const std::vector<double>& Regression::se() const { return state_->se; }
double Regression::loglik() const { return state_->fitted().fit.loglik; }
double Regression::aic() const { return state_->fitted().fit.aic(); }
std::vector<double> Regression::residuals() const { return core::residuals(state_->fitted()).values; }

Distribution Regression::life(const std::vector<double>& at) const {
  return Access::wrap(
      state_->fitted().problem->life(state_->fitted().fit.model, state_->coding.condition(at)));
}

namespace {

Estimate estimate(const Access::RegressionState& state, Quantity quantity, double point,
                  const core::Vector& at, const LimitOptions& options) {
  core::LimitRequest request = Access::request(quantity, point, options);
  request.condition = state.coding.condition(at);
  return Access::estimate(state.fitted(), request, options);
}

}  // namespace

Estimate Regression::ci(const std::string& parameter, const LimitOptions& options) const {
  const auto name = std::find(names().begin(), names().end(), parameter);
  if (name == names().end())
    throw std::invalid_argument("the regression has no parameter \"" + parameter + "\". It has " +
                                core::listed(names()) + ".");
  const std::size_t place = state_->places[std::size_t(name - names().begin())];
  return Access::estimate(state_->fitted(), Access::request(Quantity::parameter, double(place), options),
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
  const std::vector<std::size_t> places = state_->coding.formula.places_of(covariate);
  return Access::wrap(core::term_test(state_->fitted(), places, covariate, Access::batch(options)));
}

Significance Regression::lack_of_fit(const SimulationOptions& options) const {
  return Access::wrap(core::law_test(state_->fitted(), Access::batch(options)));
}

}  // namespace pywb

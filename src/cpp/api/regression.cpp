#include <set>

#include "api/access.hpp"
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

// In rising order. Empty unless it is categorical.
core::Vector levels_of(const Covariate& covariate) {
  if (covariate.law != Law::categorical) return {};
  for (std::size_t i = 0; i < covariate.values.size(); ++i) {
    if (!std::isfinite(covariate.values[i])) throw DataError(i, covariate.name + " must be a finite number.");
  }
  const std::set<double> levels(covariate.values.begin(), covariate.values.end());
  if (levels.empty()) throw std::invalid_argument(covariate.name + " has no values.");
  return {levels.begin(), levels.end()};
}

// The core takes the place of a level.
double coded(const std::string& name, const core::Vector& levels, double value) {
  if (levels.empty()) return value;
  const auto found = std::lower_bound(levels.begin(), levels.end(), value);
  if (found == levels.end() || *found != value)
    throw std::invalid_argument(name + " is " + core::exact_text(value) +
                                ", which is not one of its levels.");
  return double(found - levels.begin());
}

// `causes` has the label of each mode, and is empty if there is only one life.
core::Formula formula_of(const std::vector<Covariate>& covariates, const std::vector<core::Vector>& levels,
                         const RegressionOptions& options, const std::vector<std::string>& causes) {
  core::Formula formula{{}, std::vector<core::Formula::Laws>(std::max<std::size_t>(causes.size(), 1))};
  const auto place_of = [&](const std::string& name, const std::string& option) {
    for (std::size_t k = 0; k < covariates.size(); ++k) {
      if (covariates[k].name == name) return k;
    }
    throw std::invalid_argument(option + " has \"" + name + "\", which is not one of the covariates.");
  };
  for (std::size_t k = 0; k < covariates.size(); ++k) {
    const Covariate& covariate = covariates[k];
    if (place_of(covariate.name, "") != k)
      throw std::invalid_argument("two covariates are named \"" + covariate.name + "\". Rename one of them.");
    if (covariate.is_stepped && options.step_starts.empty())
      throw std::invalid_argument(covariate.name + " is stepped, so the options need step_starts.");
    formula.covariates.push_back({covariate.name, covariate.is_stepped});
    for (double level : levels[k]) formula.covariates[k].levels.push_back(core::rounded_text(level, 15));
    for (const std::string& cause : covariate.causes) {
      if (std::count(causes.begin(), causes.end(), cause)) continue;
      throw std::invalid_argument(covariate.name + " acts on the cause " + core::in_quotes(cause) +
                                  (causes.empty()
                                       ? ", but causes need the model \"competing-risks\"."
                                       : ", but the causes are " + core::listed_labels(causes) + "."));
    }
    for (std::size_t j = 0; j < formula.modes.size(); ++j) {
      if (covariate.causes.empty() || std::count(covariate.causes.begin(), covariate.causes.end(), causes[j]))
        formula.modes[j].emplace_back(k, static_cast<core::CovariateLaw>(covariate.law));
    }
  }
  for (const std::vector<std::string>& names : options.interactions) {
    formula.interactions.emplace_back();
    for (const std::string& name : names)
      formula.interactions.back().push_back(place_of(name, "interactions"));
  }
  for (const std::string& name : options.shape) {
    const std::size_t k = place_of(name, "shape");
    formula.shape.emplace_back(k, static_cast<core::CovariateLaw>(covariates[k].law));
  }
  if (const auto& rated = options.fixes_rated_at)
    formula.fixes_rated_at = {place_of(rated->first, "fixes_rated_at"), rated->second};
  return formula;
}

core::Condition condition_at(const Access::RegressionState& state, core::Vector at) {
  if (at.size() != state.levels.size()) {
    throw std::invalid_argument("at has " + std::to_string(at.size()) + " values, but there are " +
                                std::to_string(state.levels.size()) + " covariates.");
  }
  for (std::size_t k = 0; k < at.size(); ++k) at[k] = coded(state.coding.name_of(k), state.levels[k], at[k]);
  return state.coding.condition(at);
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
  std::vector<core::Vector> levels, places_of_levels(covariates.size());
  std::vector<core::Column> columns;
  for (std::size_t k = 0; k < covariates.size(); ++k) {
    const Covariate& covariate = covariates[k];
    levels.push_back(levels_of(covariate));
    for (std::size_t i = 0; i < covariate.values.size() && !levels[k].empty(); ++i)
      places_of_levels[k].push_back(coded(covariate.name, levels[k], covariate.values[i]));
    columns.push_back(
        {(levels[k].empty() ? covariate.values : places_of_levels[k]).data(), covariate.values.size()});
  }
  CovariateCoding coding(formula_of(covariates, levels, options, causes));
  hold(options.fixed, causes.size(), coding, fitter);
  core::Regressors regressors = coding.regressors(columns, *rows, steps_of(options, covariates, data.size()));
  const core::ProblemPtr problem = core::regression_problem(std::move(fitter), rows, std::move(regressors));
  const std::vector<std::size_t> places = parameter_places(*problem, coding);
  const core::Fitted fitted = core::solve(problem, options.workers);
  Access::RegressionState state{fitted, std::move(coding), std::move(levels),
                                core::texts_of(fitted.fit.notes), places};
  for (std::size_t i : places) {
    state.names.push_back(fitted.fit.model.family().parameters()[i].name);
    state.values.push_back(fitted.fit.model.values()[i]);
    state.se.push_back(fitted.fit.se[i]);
  }
  return Access::wrap(std::move(state));
}

Regression::Regression(State state) : state_(std::make_shared<State>(std::move(state))) {}

Status Regression::status() const { return state_->fitted.fit.status; }
const std::vector<std::string>& Regression::notes() const { return state_->notes; }
const std::vector<std::string>& Regression::names() const { return state_->names; }
const std::vector<double>& Regression::values() const { return state_->values; }
const std::vector<double>& Regression::se() const { return state_->se; }
double Regression::loglik() const { return state_->fitted.fit.loglik; }
double Regression::aic() const { return state_->fitted.fit.aic(); }
std::vector<double> Regression::residuals() const { return core::residuals(state_->fitted).values; }

Distribution Regression::life(const std::vector<double>& at) const {
  return Access::wrap(state_->fitted.problem->life(state_->fitted.fit.model, condition_at(*state_, at)));
}

namespace {

Estimate estimate(const Access::RegressionState& state, Quantity quantity, double point,
                  const core::Vector& at, const LimitOptions& options) {
  core::LimitRequest request = Access::request(quantity, point, options);
  request.condition = condition_at(state, at);
  return Access::estimate(state.fitted, request, options);
}

}  // namespace

Estimate Regression::ci(const std::string& parameter, const LimitOptions& options) const {
  const auto name = std::find(names().begin(), names().end(), parameter);
  if (name == names().end())
    throw std::invalid_argument("the regression has no parameter \"" + parameter + "\". It has " +
                                core::listed(names()) + ".");
  const std::size_t place = state_->places[std::size_t(name - names().begin())];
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
  const std::vector<std::size_t> places = state_->coding.places_of(covariate);
  return Access::wrap(core::term_test(state_->fitted, places, covariate, Access::batch(options)));
}

Significance Regression::lack_of_fit(const SimulationOptions& options) const {
  return Access::wrap(core::law_test(state_->fitted, Access::batch(options)));
}

}  // namespace pywb

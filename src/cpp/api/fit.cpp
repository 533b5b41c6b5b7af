#include "api/access.hpp"
#include "fitting/catalogue.hpp"
#include "fitting/mode_options.hpp"

#include "models/poly_weibull/poly_weibull.hpp"

namespace pywb {

core::Fitter Access::fitter(const core::Fitter& model, const FitOptions& options) {
  core::ModeOptions given{options.modes};
  for (const Argument& argument : options.fixed) {
    if (argument.is_vector) given.lengths.emplace_back(argument.name, argument.values.size());
    for (const auto& held : Access::flattened({argument})) {
      if (!argument.is_vector || !std::isnan(held.second)) given.fixed.push_back(held);
    }
  }
  core::Fitter fitter = core::with_mode_options(model, std::move(given));
  fitter.options.max_shape = options.max_shape;
  return fitter;
}

core::Fitter Access::fitter(const core::Fitter& model, const LifeData& data, const FitOptions& options) {
  core::Fitter own = fitter(model, options);
  if (own.by_causes) core::require_fittable(Access::labels(data));
  return own;
}

core::Fitter Access::fitter_like(const core::Model& model) {
  core::Fitter fitter{model.shared_family()};
  fitter.name = core::model_name(fitter.family->name());
  fitter.options.start = model.values();
  if (core::is_poly_weibull(*fitter.family)) {
    fitter.by_modes = true;
    fitter.options.modes = model.values().size() / 2;
  }
  return fitter;
}

namespace {

Fit run(const core::Fitter& model, const LifeData& data, const FitOptions& options) {
  return Access::wrap(core::solve(
      core::life_problem(Access::fitter(model, data, options), Access::shared_rows(data)), options.workers));
}

}  // namespace

std::vector<std::string> model_names() {
  std::vector<std::string> names;
  for (const core::NamedModel& model : core::named_models()) names.push_back(model.name);
  std::sort(names.begin(), names.end());
  return names;
}

Fit fit(const LifeData& data, const std::string& model, const FitOptions& options) {
  return run(core::named_model(model), data, options);
}

Fit fit(const LifeData& data, const Distribution& model, const FitOptions& options) {
  return run(Access::fitter_like(Access::model(model)), data, options);
}

Fit::Fit(const State& state) : state_(std::make_shared<State>(state)) {}

const Distribution& Fit::dist() const { return state_->dist; }
Status Fit::status() const { return state_->fitted().fit.status; }
const std::vector<std::string>& Fit::notes() const { return state_->notes; }
const std::vector<double>& Fit::se() const { return state_->fitted().fit.se; }
std::vector<double> Fit::cov() const { return state_->fitted().fit.covariance.cells(); }
double Fit::loglik() const { return state_->fitted().fit.loglik; }
std::size_t Fit::n_params() const { return state_->fitted().fit.free.size(); }
double Fit::aic() const { return state_->fitted().fit.aic(); }
double Fit::aicc() const { return state_->fitted().fit.aicc(); }
double Fit::bic() const { return state_->fitted().fit.bic(); }
double Fit::hqic() const { return state_->fitted().fit.hqic(); }

std::vector<std::string> Fit::names() const {
  std::vector<std::string> names;
  for (std::size_t i : state_->fitted().fit.free)
    names.push_back(state_->fitted().fit.model.family().parameters()[i].name);
  return names;
}

}  // namespace pywb

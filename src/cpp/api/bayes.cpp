#include "api/access.hpp"
#include "fitting/catalogue.hpp"
#include "inference/posterior/answers.hpp"

namespace pywb::bayes {
namespace {

using core::Quantity;

Estimate estimate(const Posterior& posterior, Quantity quantity, double at, const LimitOptions& options) {
  return Access::estimate(
      core::credible_intervals(Access::posterior(posterior), Access::request(quantity, at, options)));
}

}  // namespace

Posterior fit(const LifeData& data, const std::string& model, const Options& options) {
  core::Priors priors;
  for (const auto& [name, prior] : options.priors)
    priors.of_parameters.emplace_back(name, Access::model(prior));
  if (const std::optional<LifePrior>& life = options.life_prior) {
    priors.of_life = {arguments::share("share", life->share), Access::model(life->prior)};
  }
  const core::ProblemPtr problem =
      core::life_problem(Access::fitter(core::named_model(model), data, {options.modes, options.fixed}),
                         Access::shared_rows(data));
  return Access::wrap(
      core::sample_posterior(problem, priors, {options.draws, options.seed, {}, options.workers}));
}

Posterior::Posterior(State state) {
  state.warnings = core::texts_of(state.posterior().warnings);
  state.notes = core::texts_of(state.posterior().remarks);
  state_ = std::make_shared<State>(std::move(state));
}

const std::vector<std::string>& Posterior::warnings() const { return state_->warnings; }
const std::vector<std::string>& Posterior::notes() const { return state_->notes; }
double Posterior::rhat() const { return state_->posterior().rhat; }
double Posterior::ess() const { return state_->posterior().ess; }
const std::vector<double>& Posterior::mode_probabilities() const {
  return state_->posterior().mode_probabilities;
}

std::vector<Distribution> Posterior::draws() const {
  std::vector<Distribution> all;
  for (const core::Model& model : state_->posterior().draws.models) all.push_back(Access::wrap(model));
  return all;
}

Estimate Posterior::ci(const std::string& parameter, const LimitOptions& options) const {
  const core::Draws commonest = core::commonest_form(state_->posterior().draws);
  const std::size_t place = Access::place_of(commonest.models.at(0).family(), parameter);
  return estimate(*this, Quantity::parameter, double(place), options);
}

Estimate Posterior::quantile(double p, const LimitOptions& options) const {
  return estimate(*this, Quantity::quantile, p, options);
}

Estimate Posterior::reliability(double t, const LimitOptions& options) const {
  return estimate(*this, Quantity::reliability, t, options);
}

Estimate Posterior::hazard(double t, const LimitOptions& options) const {
  return estimate(*this, Quantity::hazard, t, options);
}

Estimate Posterior::mean(const LimitOptions& options) const {
  return estimate(*this, Quantity::mean, 0, options);
}

double Posterior::predictive_sf(double t) const {
  return std::exp(-core::predictive_cumulative(state_->posterior(), {}, {}, {t}).at(0));
}

}  // namespace pywb::bayes

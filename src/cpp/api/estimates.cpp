#include "api/access.hpp"
#include "fitting/degradation.hpp"
#include "inference/degradation/derived.hpp"
#include "numerics/text.hpp"

namespace pywb {
namespace {

std::size_t place_among(const std::vector<std::string>& names, const std::string& parameter) {
  const auto found = std::find(names.begin(), names.end(), parameter);
  if (found != names.end()) return std::size_t(found - names.begin());
  throw std::invalid_argument("the fit has no parameter \"" + parameter + "\". It has " +
                              core::listed(names) + ".");
}

}  // namespace

Estimates Access::wrap(Estimates::State state) {
  const core::Fit& fit = state.fitted().fit;
  std::vector<core::ShownParameter> shown;
  if (state.is_shown) shown = core::shown_parameters(*state.fitted().problem);
  for (std::size_t i = 0; i < fit.se.size() && !state.is_shown; ++i)
    shown.push_back({fit.model.family().parameters()[i].name, i});
  for (const core::ShownParameter& one : shown) {
    const double own = fit.model.values()[one.place];
    state.names.push_back(one.name);
    state.values.push_back(one.value(own));
    state.se.push_back(std::abs(one.slope(own)) * fit.se[one.place]);
  }
  return Estimates(std::make_shared<Estimates::State>(std::move(state)));
}

Estimates::Estimates(std::shared_ptr<const State> state) : state_(std::move(state)) {}

Status Estimates::status() const { return state_->fitted().fit.status; }
const std::vector<std::string>& Estimates::notes() const { return state_->notes; }
const std::vector<std::string>& Estimates::names() const { return state_->names; }
const std::vector<double>& Estimates::values() const { return state_->values; }
const std::vector<double>& Estimates::se() const { return state_->se; }
double Estimates::value(const std::string& parameter) const {
  return values()[place_among(names(), parameter)];
}
double Estimates::loglik() const { return state_->fitted().fit.loglik; }
double Estimates::aic() const { return state_->fitted().fit.aic(); }

Estimate Estimates::ci(const std::string& parameter, const LimitOptions& options) const {
  const core::LimitRequest request =
      Access::request(core::Quantity::parameter, double(place_among(names(), parameter)), options);
  return Access::estimate(state_->is_shown ? core::shown_intervals(state_->fitted(), request)
                                           : Access::intervals(state_->fitted(), request, options));
}

}  // namespace pywb

#include "api/access.hpp"
#include "inference/intervals.hpp"
#include "inference/model_check.hpp"

namespace pywb {

using core::Quantity;

core::LimitRequest Access::request(Quantity quantity, double at, const LimitOptions& options) {
  core::LimitRequest request{quantity,
                             {at},
                             static_cast<core::LimitMethod>(options.method),
                             core::deviates_for(options.level, static_cast<core::LimitSide>(options.side))};
  if (core::is_of_life(quantity)) request.given = options.given;
  return request;
}

Estimate Access::estimate(const core::Intervals& found) {
  Estimate result{found.value[0], found.lower[0], found.upper[0], found.notes()};
  if (!found.technique.empty()) result.notes.push_back("technique: " + found.technique);
  return result;
}

core::Intervals Access::intervals(const core::Fitted& fitted, const core::LimitRequest& request,
                                  const LimitOptions& options) {
  const core::Batch all = batch({options.replicates, options.seed, options.workers});
  return core::confidence_intervals(fitted, request, [&] { return core::bootstrap(fitted, request, all); });
}

Estimate Access::estimate(const core::Fitted& fitted, const core::LimitRequest& request,
                          const LimitOptions& options) {
  return estimate(intervals(fitted, request, options));
}

namespace {

Estimate estimate(const Fit& fit, Quantity quantity, double at, const LimitOptions& options) {
  return Access::estimate(Access::fitted(fit), Access::request(quantity, at, options), options);
}

}  // namespace

std::vector<std::string> Fit::doubts() const { return core::texts_of(core::model_doubts(state_->fitted())); }

Estimate Fit::ci(const std::string& parameter, const LimitOptions& options) const {
  const std::size_t place = Access::place_of(state_->fitted().fit.model.family(), parameter);
  return estimate(*this, Quantity::parameter, double(place), options);
}

Estimate Fit::quantile(double p, const LimitOptions& options) const {
  return estimate(*this, Quantity::quantile, p, options);
}

Estimate Fit::reliability(double t, const LimitOptions& options) const {
  return estimate(*this, Quantity::reliability, t, options);
}

Estimate Fit::hazard(double t, const LimitOptions& options) const {
  return estimate(*this, Quantity::hazard, t, options);
}

Estimate Fit::mean(const LimitOptions& options) const { return estimate(*this, Quantity::mean, 0, options); }

}  // namespace pywb

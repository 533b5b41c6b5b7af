#include "api/access.hpp"
#include "inference/posterior/answers.hpp"
#include "inference/several/system.hpp"

namespace pywb {

using core::Quantity;

Life Access::life(core::SourcePtr source, core::Condition condition) {
  return life(core::part_of(source, condition), source, condition);
}

Life Access::life(core::Part part, core::SourcePtr source, core::Condition condition) {
  return Life(
      std::make_shared<Life::State>(Life::State{std::move(part), std::move(source), std::move(condition)}));
}

Life::Life(std::shared_ptr<const State> state) : state_(std::move(state)) {}
Life::Life(const Distribution& known) : Life(Access::life(core::Part{Access::model(known)})) {}
Life::Life(const Fit& fit) : Life(Access::life(Access::source(fit))) {}
Life::Life(const bayes::Posterior& posterior) : Life(Access::life(Access::source(posterior))) {}

Life::Life(const Regression& regression, const std::vector<double>& at)
    : Life(Access::life(Access::source(regression), Access::state(regression).coding.condition(at))) {}

Life::Life(const Weibayes& no_failures) : Life(Access::life(Access::source(no_failures))) {
  if (Access::state(no_failures).has_failures)
    throw std::invalid_argument("some of these units failed, so fit \"weibull\" with its shape fixed.");
}

Distribution Life::dist() const { return Access::wrap(state_->part.life); }

core::Intervals Access::intervals(const Life& life, Quantity quantity, double at,
                                  const LimitOptions& options) {
  const auto& [part, source, condition] = *life.state_;
  core::LimitRequest wanted = request(quantity, at, options);
  if (part.diagram) return core::system_intervals(part, wanted);
  if (!source) {
    core::require_request(part.life, wanted);
    return core::intervals_of(quantity->values(part.life, {at}, options.given),
                              {{core::not_a_number, core::not_a_number}});
  }
  wanted.condition = condition;
  if (source->fitted) return intervals(*source->fitted, wanted, options);
  if (source->posterior) return core::credible_intervals(*source->posterior, wanted);
  if (options.given || (quantity != Quantity::quantile && quantity != Quantity::reliability))
    throw std::invalid_argument(
        "with no failures, there are limits on a new unit's quantiles and reliability.");
  return source->without_failures->lower_limits(quantity, {at}, options.level);
}

core::UncertainLife Access::uncertain(const Life& life, std::uint64_t seed, bool is_for_forecast) {
  const auto& [part, source, condition] = *life.state_;
  if (part.diagram) return core::uncertain_life(part, seed);
  if (!source) return {part.life};
  if (source->posterior) return core::uncertain_life(*source->posterior, condition.stresses);
  if (source->without_failures) return core::uncertain_life(*source->without_failures);
  if (is_for_forecast) return core::life_for_forecast(*source->fitted, condition.stresses, seed);
  return core::with_missed_modes(core::uncertain_life(*source->fitted, condition.stresses, seed));
}

Estimate Life::quantile(double p, const LimitOptions& options) const {
  return Access::estimate(Access::intervals(*this, Quantity::quantile, p, options));
}
Estimate Life::reliability(double t, const LimitOptions& options) const {
  return Access::estimate(Access::intervals(*this, Quantity::reliability, t, options));
}
Estimate Life::hazard(double t, const LimitOptions& options) const {
  return Access::estimate(Access::intervals(*this, Quantity::hazard, t, options));
}
Estimate Life::mean(const LimitOptions& options) const {
  return Access::estimate(Access::intervals(*this, Quantity::mean, 0, options));
}

}  // namespace pywb

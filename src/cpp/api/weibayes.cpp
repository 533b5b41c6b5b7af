#include "api/access.hpp"

namespace pywb {
namespace {

Estimate lower_limit(const core::Source& source, core::Quantity quantity, double at, double level) {
  const core::Intervals found = source.without_failures->lower_limits(quantity, {at}, level);
  return {found.value[0], found.lower[0], found.upper[0], found.notes()};
}

}  // namespace

Weibayes::Weibayes(const LifeData& data, double shape) {
  const auto state = std::make_shared<State>();
  state->source.without_failures.emplace(Access::rows(data), shape);
  state->has_failures = data.n_failures() > 0;
  state_ = state;
}

Estimate Weibayes::quantile(double p, double level) const {
  return lower_limit(state_->source, core::Quantity::quantile, p, level);
}
Estimate Weibayes::reliability(double t, double level) const {
  return lower_limit(state_->source, core::Quantity::reliability, t, level);
}

}  // namespace pywb

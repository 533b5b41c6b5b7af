#include "inference/weibayes.hpp"

#include "api/access.hpp"

namespace pywb {

struct Weibayes::State {
  core::Weibayes limits;

  Estimate estimate(core::Quantity quantity, double at, double level) const {
    const core::Intervals found = limits.lower_limits(quantity, {at}, level);
    return {found.value[0], found.lower[0], found.upper[0], found.notes()};
  }
};

Weibayes::Weibayes(const LifeData& data, double shape)
    : state_(std::make_shared<State>(State{{Access::rows(data), shape}})) {}

Estimate Weibayes::quantile(double p, double level) const {
  return state_->estimate(core::Quantity::quantile, p, level);
}

Estimate Weibayes::reliability(double t, double level) const {
  return state_->estimate(core::Quantity::reliability, t, level);
}

}  // namespace pywb

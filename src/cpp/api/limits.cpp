#include "inference/limits.hpp"

#include "api/access.hpp"
#include "inference/percentiles.hpp"
#include "inference/replicates.hpp"
#include "numerics/scalar.hpp"
#include "numerics/text.hpp"

namespace pywb {
namespace {

using core::Quantity;

Estimate estimate(const Fit& fit, Quantity quantity, double at, const std::string& subject,
                  const LimitOptions& options) {
  if (!(options.level > 0 && options.level < 1)) {
    throw std::invalid_argument("level is " + core::exact_text(options.level) +
                                ", but it must be between 0 and 1, such as 0.95.");
  }
  if (options.replicates == 0) throw std::invalid_argument("replicates is 0, but it must be at least 1.");
  const auto& state = Access::state(fit);
  const core::Fit& result = state.result;
  const core::LifeData& rows = Access::rows(state.data);
  const double z = core::normal_deviate((1 - options.level) / (options.side == Side::both ? 2 : 1));
  const core::LimitOptions sides{options.method == Method::profile,
                                 options.side == Side::upper ? core::infinity : z,
                                 options.side == Side::lower ? core::infinity : z,
                                 state.fitter.options.max_shape, state.fitter.by_causes};
  Estimate found{core::value_of(result.model, quantity, at), core::not_a_number, core::not_a_number};
  core::Limits limits{found.lower, found.upper, core::not_a_maximum};
  if (core::is_maximum(result, sides.max_shape) && options.method == Method::bootstrap) {
    const core::Replicates done =
        core::bootstrap(core::refitter(state.fitter, result), result.model, rows, quantity, {at},
                        {options.seed, 0, options.replicates, options.workers});
    found.notes = core::replicate_notes(done.statuses, done.values, quantity == Quantity::parameter);
    limits = core::percentile_limits(done.values, found.value, sides.below, sides.above,
                                     core::range_of(result.model, quantity, at));
  } else if (core::is_maximum(result, sides.max_shape)) {
    limits = core::likelihood_limits(result, rows, quantity, {at}, sides)[0];
  }
  found.lower = limits.lower;
  found.upper = limits.upper;
  for (unsigned bit = 1; bit <= limits.caveats; bit *= 2) {
    if (limits.caveats & bit)
      found.notes.push_back(core::caveat_note(static_cast<core::Caveat>(bit), subject));
  }
  return found;
}

}  // namespace

Estimate Fit::ci(const std::string& parameter, const LimitOptions& options) const {
  const std::size_t place = Access::place_of(state_->result.model.family(), parameter);
  return estimate(*this, Quantity::parameter, double(place), parameter, options);
}

Estimate Fit::quantile(double p, const LimitOptions& options) const {
  if (p < 0 || p > 1)
    throw std::invalid_argument("p is " + core::exact_text(p) +
                                ", but it must be in [0, 1]. The B10 life is p = 0.1.");
  return estimate(*this, Quantity::quantile, p, "the quantile at " + core::exact_text(p), options);
}

Estimate Fit::reliability(double t, const LimitOptions& options) const {
  return estimate(*this, Quantity::reliability, t, "the reliability at " + core::exact_text(t), options);
}

Estimate Fit::hazard(double t, const LimitOptions& options) const {
  return estimate(*this, Quantity::hazard, t, "the hazard at " + core::exact_text(t), options);
}

Estimate Fit::mean(const LimitOptions& options) const {
  return estimate(*this, Quantity::mean, 0, "the mean", options);
}

}  // namespace pywb

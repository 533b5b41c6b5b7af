#include "inference/intervals.hpp"

#include "inference/calibrated/calibrated.hpp"
#include "inference/covariance_limits.hpp"
#include "inference/likelihood_limits.hpp"
#include "inference/limit_notes.hpp"
#include "inference/percentiles.hpp"
#include "inference/plain/limits.hpp"
#include "inference/restated_fit.hpp"

namespace pywb::core {
namespace {

std::vector<Limits> bootstrap_limits(const Fitted& fitted, const LimitRequest& request, const Vector& values,
                                     const Replicates& done) {
  const Model life = is_of_life(request.quantity) ? fitted.problem->life(fitted.fit.model, request.condition)
                                                  : fitted.fit.model;
  std::vector<Limits> limits;
  for (std::size_t k = 0; k < request.points.size(); ++k)
    limits.push_back(percentile_limits(done.column(k), values[k], request.deviates,
                                       range_of(life, request, request.points[k])));
  return limits;
}

// The quantile of a count is a step function, which has no differences.
bool passes_over_rows(const Fitted& fitted) {
  const LifeData* const rows = fitted.problem->data().rows.get();
  return !rows || fitted.fit.model.family().traits().discrete ||
         (fitted.has_rows && rows->size() < rows_worth_a_pass);
}

std::vector<Limits> batched_limits(const Fitted& given, const LimitRequest& request, const Batcher& batcher) {
  if (request.method == LimitMethod::wald)
    return passes_over_rows(given) ? likelihood_limits(given, request, 0, request.points.size())
                                   : covariance_limits(given, request);
  const bool is_calibrated = request.method == LimitMethod::calibrated;
  Fitted fitted = is_calibrated ? with_merged_suspensions(given) : given;
  // The plain profile of one Weibull is too smooth for rounding to matter.
  if (is_calibrated || fitted.fit.model.family().weibull_modes() != 1)
    fitted = refitted_on_sorted_rows(fitted);
  std::vector<Limits> limits = is_calibrated ? plain_limits(fitted, request) : std::vector<Limits>();
  if (!limits.empty()) return limits;
  if (!batcher) return likelihood_limits(fitted, request, 0, request.points.size());
  batcher(request.points.size(), [&](std::size_t first, std::size_t count) {
    const std::vector<Limits> more = likelihood_limits(fitted, request, first, count);
    limits.insert(limits.end(), more.begin(), more.end());
  });
  return limits;
}

// Nothing unless the problem needs a prior. Its mode is not the estimate, which the limits must still hold.
// Only the likelihood itself can say whether a latent parameter may be 0.
std::vector<Limits> limits_under_prior(const Fitted& fitted, const LimitRequest& request,
                                       const Vector& values, const Batcher& batcher) {
  constexpr double holds_estimate_from = 1;
  const ProblemPtr problem =
      fitted.fit.is_maximum() ? fitted.problem->with_matching_prior(fitted.fit) : nullptr;
  if (!problem) return {};
  const Fitted mode = solve(problem);
  if (!mode.fit.is_maximum()) return {};
  std::vector<Limits> limits = batched_limits(mode, request, batcher);
  for (std::size_t k = 0; k < limits.size(); ++k) {
    if (request.deviates.below >= holds_estimate_from && values[k] < limits[k].lower)
      limits[k].lower = values[k];
    if (request.deviates.above >= holds_estimate_from && values[k] > limits[k].upper)
      limits[k].upper = values[k];
    if (request.quantity != Quantity::parameter ||
        fitted.fit.model.family().parameters()[std::size_t(request.points[k])].role != Role::latent)
      continue;
    LimitRequest plain = request.only(k);
    plain.method = LimitMethod::profile;
    const Limits own = likelihood_limits(fitted, plain, 0, 1)[0];
    if (own.lower == 0) limits[k].lower = 0;
    if (own.upper == range_of(fitted.fit.model, request, request.points[k]).upper)
      limits[k].upper = own.upper;
  }
  make_monotone(request, limits);
  return limits;
}

// In a test that stopped at a set age with few failures, the posterior of one mode is less cautious than its
// corrected profile. Allowing for further modes must not give tighter limits than ruling them out does.
void widen_to_one_mode(std::vector<Limits>& limits, const Fitted& fitted, const LimitRequest& request) {
  // With more failures the two agree to within the error of the posterior's draws.
  constexpr double most_failures = 100;
  if (!(limits[0].techniques & averaged_modes) || fitted.fit.model.family().weibull_modes() != 1 ||
      fitted.problem->data().rows->failures() > most_failures)
    return;
  const std::vector<Limits> own =
      batched_limits({fitted.problem->as_fitted(fitted.fit), fitted.fit}, request, nullptr);
  for (std::size_t k = 0; k < limits.size(); ++k) {
    limits[k].lower = std::fmin(limits[k].lower, own[k].lower);
    limits[k].upper = std::fmax(limits[k].upper, own[k].upper);
    limits[k].confidence = std::fmin(limits[k].confidence, own[k].confidence);
    limits[k].caveats |= own[k].caveats & (open_below | open_above);
  }
  make_monotone(request, limits);
}

}  // namespace

std::vector<std::string> Intervals::notes() const {
  Remarks all = warnings;
  extend(all, remarks);
  return texts_of(all);
}

Intervals intervals_of(Vector values, const std::vector<Limits>& limits) {
  Intervals found{std::move(values), {}, {}, {}};
  for (const Limits& one : limits) {
    found.lower.push_back(one.lower);
    found.upper.push_back(one.upper);
    found.confidence.push_back(one.confidence);
  }
  return found;
}

Intervals confidence_intervals(const Fitted& fitted, const LimitRequest& request,
                               const Replicator& replicator, const Batcher& batcher) {
  const Fit& fit = fitted.fit;
  require_request(*fitted.problem, fit.model, request);
  const Vector values = values_of(*fitted.problem, fit.model, request);
  const bool is_calibrated = request.method == LimitMethod::calibrated;
  std::vector<Limits> limits =
      is_calibrated ? limits_without_profile(fitted, request, values) : std::vector<Limits>();
  if (!limits.empty()) widen_to_one_mode(limits, fitted, request);
  if (limits.empty() && is_calibrated) limits = limits_under_prior(fitted, request, values, batcher);
  std::optional<Replicates> replicates;
  if (limits.empty() && !fit.is_maximum()) {
    limits.assign(request.points.size(), {not_a_number, not_a_number, not_a_maximum});
  } else if (request.method == LimitMethod::bootstrap) {
    replicates = replicator();
    limits = bootstrap_limits(fitted, request, values, *replicates);
  } else if (limits.empty()) {
    limits = batched_limits(fitted, request, batcher);
    if (is_calibrated) make_monotone(request, limits);
  }
  Intervals found = intervals_of(values, limits);
  if (replicates) {
    found.warnings = replicates->notes(request.quantity == Quantity::parameter);
    found.outcomes = replicates->outcomes();
  }
  note_caveats(found, limits, fit.model, request);
  add_remarks(found, limits, fitted, request);
  return found;
}

}  // namespace pywb::core

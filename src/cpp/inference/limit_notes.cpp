#include "inference/limit_notes.hpp"

#include <algorithm>
#include <cmath>

#include "fitting/batches.hpp"
#include "fitting/warranty.hpp"
#include "inference/calibrated/mode_average.hpp"
#include "numerics/dialect.hpp"
#include "numerics/text.hpp"

namespace pywb::core {
namespace {

// With fewer failures than this for each parameter, a 95% Wald limit on the B10 life of a Weibull is too high
// in more than about 4% of samples, where it should be in 2.5%.
constexpr double wald_failures_for_each_parameter = 50;
// With fewer batches than this, limits that take their spread at its estimate miss clearly too often.
constexpr double few_batches = 20;
// With fewer effective draws than this, the error of the sampling shows in the limits.
constexpr double fewest_effective_draws = 300;

// `subject` is what the limits are for.
Remark caveat_note(Caveat caveat, const std::string& subject) {
  switch (caveat) {
    case no_limit:
      return Remark::caution("no_limit",
                             "there are no limits for " + subject +
                                 ": the estimate is infinite, on an edge, or at an end of the support.");
    case open_below:
      return Remark::caution("open_below",
                             "the data set no lower limit on " + subject +
                                 " at this confidence level, so the limit given is the end of the range.");
    case open_above:
      return Remark::caution("open_above",
                             "the data set no upper limit on " + subject +
                                 " at this confidence level, so the limit given is the end of the range.");
    case on_search_limit:
      return Remark::caution(
          "on_search_limit",
          "a limit for " + subject +
              " was found with another parameter at the end of its search range, so the interval may be too "
              "narrow.");
    case not_reached:
      return Remark::caution(
          "not_reached", "the profile likelihood of " + subject +
                             " could not be followed to its end, so that limit is NaN. Try the bootstrap.");
    case last_replicate:
      return Remark::caution(
          "last_replicate",
          "a limit is the most extreme of the bootstrap refits, so the interval may be too narrow. Use "
          "more replicates.");
    case beyond_draws:
      return Remark::caution(
          "beyond_draws",
          "too few draws from the posterior lie beyond a limit at this confidence level, so the interval "
          "may be too narrow.");
    default:
      return Remark::caution(
          "not_a_maximum",
          "this fit is not a maximum of the likelihood, so it has no confidence limits. Fix a parameter, "
          "or fit another model.");
  }
}

// What a note calls the quantity at these points.
std::string subject_of(const Model& fitted, const LimitRequest& request, const Vector& points) {
  if (!request.subject.empty()) return request.subject;
  if (request.quantity == Quantity::contrast) return "the contrast";
  if (request.quantity == Quantity::parameter) {
    std::string names;
    for (double i : points)
      names += (names.empty() ? "" : ", ") + fitted.family().parameters()[static_cast<std::size_t>(i)].name;
    return names;
  }
  const std::string more =
      points.size() > 1 ? " (and " + grouped_digits(points.size() - 1) + " more of those asked for)" : "";
  return request.quantity->name(points[0]) + more;
}

void remark_on_wald(Intervals& found, const Fitted& fitted, const LimitRequest& request) {
  const Fit& fit = fitted.fit;
  if (is_of_life(request.quantity) &&
      std::any_of(fit.se.begin(), fit.se.end(), [](double se) { return std::isnan(se); }))
    found.remarks.push_back(Remark::caution(
        "edges_as_known",
        "these limits take the parameters that are held at an edge as known. The profile method does not."));
  const Dataset& data = fitted.problem->data();
  const double failures = data.rows ? data.rows->failures() : data.lives->failures();
  const double weakest = fit.mode_failures.size() > 1 ? fewest_failures(fitted) : infinity;
  std::string reason;
  if (has_batches(*fitted.problem) &&
      double(batch_count(*fitted.problem)) < wald_failures_for_each_parameter) {
    reason = "with " + std::to_string(batch_count(*fitted.problem)) +
             " batches, Wald limits can be much too optimistic.";
  } else if (failures < wald_failures_for_each_parameter * double(fit.free.size())) {
    reason = "with " + rounded_text(failures, 6) + (fitted.problem->has_lives() ? " failure" : " unit") +
             (failures == 1 ? "" : "s") + ", Wald limits can be much too optimistic.";
  } else if (weakest < 2 * wald_failures_for_each_parameter) {
    reason = "one mode has only about " + rounded_text(weakest, 2) +
             " failures, so Wald limits can be much too optimistic.";
  } else if (has_chosen_modes(fitted) && is_of_life(request.quantity)) {
    reason =
        "Wald limits take the number of modes as known, although it was chosen from the data, so they can be "
        "too narrow.";
  }
  if (!reason.empty())
    found.remarks.push_back(Remark::caution(
        "wald_limits",
        reason + (fitted.has_rows ? " Use " + in_dialect("the method \"calibrated\".", "--method calibrated.")
                                  : " A copy of the fit that has its data can give calibrated ones.")));
}

std::string technique_name(Technique technique, const Fitted& fitted) {
  switch (technique) {
    case known_shape:
      return "exact, for a known shape";
    case conditional:
      return "exact conditional method";
    case corrected_profile:
      return fitted.problem->with_matching_prior(fitted.fit) ? "reference posterior"
                                                             : "corrected profile likelihood";
    case averaged_modes:
      return "averaged over 1 to " + std::to_string(mode_average(fitted)->most) + " modes";
    case given_modes_posterior:
      return "posterior for " +
             std::to_string(given_modes(fitted) ? given_modes(fitted) : fitted.fit.mode_failures.size()) +
             " modes";
    default:
      return "profile likelihood";
  }
}

// The share of units that has failed by the age that a value is for. NaN if that says nothing about the data.
double share_failed(const LimitRequest& request, double point, double value) {
  if (request.given || !request.each_given.empty() || !request.condition.stresses.empty() ||
      !request.condition.remaining.empty())
    return not_a_number;
  return is_of_life(request.quantity) ? request.quantity->share_failed(point, value) : not_a_number;
}

void remark_on_calibration(Intervals& found, const std::vector<Limits>& limits, const Fitted& fitted,
                           const LimitRequest& request) {
  unsigned used = 0;
  Vector early;
  for (std::size_t k = 0; k < limits.size(); ++k) {
    used |= limits[k].techniques;
    const double expected = share_failed(request, request.points[k], found.value[k]) * fitted.fit.units;
    if (expected > 0 && expected < 1) early.push_back(request.points[k]);
  }
  for (unsigned bit = 1; bit <= plain_profile; bit *= 2) {
    if (used & bit)
      found.technique += (found.technique.empty() ? "" : "; ") + technique_name(Technique(bit), fitted);
  }
  extend(found.remarks, remarks_on_correction(used));
  if (used & (averaged_modes | given_modes_posterior)) {
    const std::shared_ptr<const ModeAverage> average = mode_average(fitted);
    found.remarks.insert(found.remarks.end(), average->remarks.begin(), average->remarks.end());
    if (average->effective < fewest_effective_draws)
      found.remarks.push_back(Remark::caution(
          "rough_limits", "the posterior was hard to sample, so these limits are only rough."));
  }
  if (has_chosen_modes(fitted) && !fitted.modes_as_found && used != 0 && !(used & averaged_modes))
    found.remarks.push_back(Remark::aside(
        "modes_as_known", std::string(request.quantity == Quantity::parameter ? "the limits on the parameters"
                                                                              : "these limits") +
                              " are for the number of modes that was chosen, and take it as known."));
  if (!early.empty())
    found.remarks.push_back(Remark::aside(
        "early_extrapolation",
        "fewer than one of the units tested would have failed as early as " +
            subject_of(fitted.fit.model, request, early) +
            ", so the limits there are extrapolated, and hold only if the model has the right form."));
}

}  // namespace

Remarks remarks_on_correction(unsigned used) {
  Remarks all;
  if (used & plain_profile)
    all.push_back(Remark::caution(
        "uncorrected_limits",
        "the small-sample correction could not be applied to every limit, because the data determine this "
        "model too weakly, or a parameter is at an edge. Those limits are the profile likelihood's, and may "
        "be too optimistic."));
  if (used & bounded_correction)
    all.push_back(Remark::caution(
        "rough_limits",
        "the data determine this model so weakly that the small-sample correction was held at its bound, so "
        "these limits are only rough."));
  return all;
}

std::optional<Remark> note_if_outside(const std::string& subject, double value, double lower, double upper) {
  // Two ways of computing one value can differ by this share.
  const double slack = std::isfinite(value) ? 1e-9 * std::abs(value) : 0;
  if (!(lower > value + slack || upper < value - slack)) return {};
  return Remark::caution(
      "estimate_outside_limits",
      "the limits on " + subject + " leave out the estimate, " + rounded_text(value, 4) +
          ". That can happen at a low confidence level, or with so few failures that the estimate is biased. "
          "Otherwise, check that the model suits the data before you use either.");
}

bool is_far_beyond(double age, double oldest) {
  constexpr double far_beyond = 3;
  return oldest > 0 && age > far_beyond * oldest && age < infinity;
}

Remark extrapolation_note(const std::string& subject, bool plural, double oldest) {
  return Remark::caution(
      "extrapolation",
      subject + (plural ? " lie" : " lies") + " far beyond the oldest unit, whose age is " +
          rounded_text(oldest, 4) +
          ". That is an extrapolation, which holds only if the model has the right form. Another model that "
          "fits as well could give a very different answer.");
}

void note_caveats(Intervals& found, const std::vector<Limits>& limits, const Model& fitted,
                  const LimitRequest& request) {
  for (unsigned bit = 1; bit <= not_a_maximum; bit *= 2) {
    Vector points;
    for (std::size_t k = 0; k < limits.size(); ++k) {
      if (limits[k].caveats & bit) points.push_back(request.points[k]);
    }
    if (!points.empty())
      found.warnings.push_back(caveat_note(static_cast<Caveat>(bit), subject_of(fitted, request, points)));
  }
  if (is_of_life(request.quantity))
    extend(found.warnings, request.quantity->doubts(request.points, request.given));
  for (std::size_t k = 0; k < request.each_given.size(); ++k) {
    const Remarks doubts = request.quantity->doubts({request.points[k]}, request.each_given[k]);
    extend(found.warnings, doubts);
    if (!doubts.empty()) break;
  }
  for (std::size_t k = 0; k < limits.size(); ++k) {
    if (!(limits[k].lower > found.value[k] || limits[k].upper < found.value[k])) continue;
    const std::string subject = subject_of(fitted, request, {request.points[k]});
    if (const auto note = note_if_outside(subject, found.value[k], limits[k].lower, limits[k].upper)) {
      found.remarks.push_back(*note);
      break;
    }
  }
}

double oldest_life_seen(const Problem& problem, const Model& fitted) {
  if (!is_of_claims(problem) || !terms_of(problem).has_usage) return greatest_age(*problem.data().rows);
  return greatest_age(equivalent_lives(problem, fitted));
}

void remark_on_extrapolation(Intervals& found, const Problem& problem, const Model& fitted,
                             const LimitRequest& request) {
  if (!is_of_life(request.quantity) || problem.regressors() || !request.condition.remaining.empty()) return;
  if (!problem.has_posterior()) return;  // Such a fit's own summary says how far its data reach.
  const double oldest = oldest_life_seen(problem, fitted);
  const bool is_an_age = request.quantity->is_an_age();
  Vector far;
  for (std::size_t k = 0; k < request.points.size(); ++k) {
    if (is_far_beyond(is_an_age ? found.value[k] + request.given.value_or(0) : request.points[k], oldest))
      far.push_back(request.points[k]);
  }
  if (!far.empty())
    found.remarks.push_back(extrapolation_note(subject_of(fitted, request, far), far.size() > 1, oldest));
}

Remarks wald_remarks(const Fitted& fitted) {
  if (!fitted.fit.is_maximum()) return {caveat_note(not_a_maximum, "")};
  Intervals found;
  remark_on_wald(found, fitted, {Quantity::reliability, {}, LimitMethod::wald, {}});
  return found.remarks;
}

void add_remarks(Intervals& found, const std::vector<Limits>& limits, const Fitted& fitted,
                 const LimitRequest& request) {
  if (request.method == LimitMethod::wald && fitted.fit.is_maximum()) remark_on_wald(found, fitted, request);
  if ((request.method == LimitMethod::profile || request.method == LimitMethod::bootstrap) &&
      has_batches(*fitted.problem) && double(batch_count(*fitted.problem)) < few_batches)
    found.remarks.push_back(
        Remark::caution("few_batches", "with " + std::to_string(batch_count(*fitted.problem)) +
                                           " batches, these limits are too narrow. Use " +
                                           in_dialect("the method \"calibrated\".", "--method calibrated.")));
  if (request.method == LimitMethod::calibrated) remark_on_calibration(found, limits, fitted, request);
  remark_on_extrapolation(found, *fitted.problem, fitted.fit.model, request);
}

}  // namespace pywb::core

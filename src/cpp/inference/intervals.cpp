#include "inference/intervals.hpp"

#include <algorithm>
#include <cmath>

#include "inference/likelihood_limits.hpp"
#include "inference/percentiles.hpp"
#include "numerics/text.hpp"

namespace pywb::core {
namespace {

// The sentence for the user. `subject` is what the limits are for.
std::string caveat_note(Caveat caveat, const std::string& subject) {
  switch (caveat) {
    case no_limit:
      return "there are no limits for " + subject +
             ": the estimate is infinite, on an edge, or at an end of the support.";
    case open_below:
      return "the likelihood never falls far enough below " + subject +
             ", so the lower limit is the end of the range.";
    case open_above:
      return "the likelihood never falls far enough above " + subject +
             ", so the upper limit is the end of the range.";
    case on_search_limit:
      return "a limit for " + subject +
             " is where another parameter has run to a limit of the search, and may be too tight.";
    case not_reached:
      return "the profile likelihood of " + subject +
             " could not be followed to its end, so that limit is NaN. Try the bootstrap.";
    case last_replicate:
      return "a limit is the most extreme replicate, so it may be too tight. Raise `replicates`.";
    default:
      return "this fit is not a maximum of the likelihood, so it has no confidence limits. Fix a parameter, "
             "or fit another model.";
  }
}

// What a note calls the quantity at these points.
std::string subject_of(const Fit& fit, const LimitRequest& request, const Vector& points) {
  if (!request.subject.empty()) return request.subject;
  if (request.quantity == Quantity::mean) return "the mean";
  if (request.quantity == Quantity::parameter) {
    std::string names;
    for (double i : points)
      names +=
          (names.empty() ? "" : ", ") + fit.model.family().parameters()[static_cast<std::size_t>(i)].name;
    return names;
  }
  std::string name = "reliability";
  if (request.quantity == Quantity::quantile) name = "quantile";
  if (request.quantity == Quantity::hazard) name = "hazard";
  const std::string more = points.size() > 1 ? " and " + grouped_digits(points.size() - 1) + " more" : "";
  return "the " + name + " at " + rounded_text(points[0], 6) + more;
}

void note_caveats(Intervals& found, const std::vector<Limits>& limits, const Fit& fit,
                  const LimitRequest& request) {
  for (unsigned bit = 1; bit <= not_a_maximum; bit *= 2) {
    Vector points;
    for (std::size_t k = 0; k < limits.size(); ++k) {
      if (limits[k].caveats & bit) points.push_back(request.points[k]);
    }
    if (!points.empty())
      found.warnings.push_back(caveat_note(static_cast<Caveat>(bit), subject_of(fit, request, points)));
  }
}

std::vector<Limits> bootstrap_limits(Intervals& found, const Fitted& fitted, const LimitRequest& request,
                                     const Replicates& done) {
  found.warnings = done.notes(request.quantity == Quantity::parameter);
  found.outcomes = done.outcomes();
  const Model life =
      is_of_life(request.quantity) ? fitted.problem->life(fitted.fit, request.condition) : fitted.fit.model;
  std::vector<Limits> limits;
  for (std::size_t k = 0; k < request.points.size(); ++k)
    limits.push_back(percentile_limits(done.column(k), found.value[k], request.deviates,
                                       range_of(life, request.quantity, request.points[k])));
  return limits;
}

}  // namespace

Intervals confidence_intervals(const Fitted& fitted, const LimitRequest& request,
                               const Replicator& replicator, const Batcher& batcher) {
  require_points(request.quantity, request.points);
  const Fit& fit = fitted.fit;
  Intervals found{values_of(*fitted.problem, fit, request), {}, {}, {}};
  std::vector<Limits> limits;
  const auto add_limits = [&](std::size_t first, std::size_t count) {
    const std::vector<Limits> more = likelihood_limits(fitted, request, first, count);
    limits.insert(limits.end(), more.begin(), more.end());
  };
  if (!fit.is_maximum()) {
    limits.assign(request.points.size(), {not_a_number, not_a_number, not_a_maximum});
  } else if (request.method == LimitMethod::bootstrap) {
    limits = bootstrap_limits(found, fitted, request, replicator());
  } else if (request.method == LimitMethod::profile && batcher) {
    batcher(request.points.size(), add_limits);
  } else {
    add_limits(0, request.points.size());
  }
  for (const Limits& one : limits) {
    found.lower.push_back(one.lower);
    found.upper.push_back(one.upper);
    found.confidence.push_back(one.confidence);
  }
  note_caveats(found, limits, fit, request);
  const bool lacks_an_error =
      std::any_of(fit.se.begin(), fit.se.end(), [](double se) { return std::isnan(se); });
  if (request.method == LimitMethod::wald && is_of_life(request.quantity) && lacks_an_error)
    found.remarks.push_back(
        "these limits take the parameters that are held at an edge as known. method=\"profile\" does not.");
  return found;
}

}  // namespace pywb::core

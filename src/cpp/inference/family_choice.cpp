#include "inference/family_choice.hpp"

#include <algorithm>
#include <cmath>

#include "fitting/catalogue.hpp"
#include "inference/comparison.hpp"
#include "inference/restated_fit.hpp"
#include "numerics/dialect.hpp"
#include "numerics/text.hpp"

namespace pywb::core {
namespace {

// In log-likelihood. With this reach, a one-sided 95% limit on B1 missed in at most 7% of samples.
constexpr double supported_within = 2.5;
// A rival fits as well if its AIC is no more than twice this above the fit's.
constexpr double as_well_within = 1;
// With more rows than this, after the suspensions are merged, the families can be told apart.
constexpr std::size_t most_rows = 20'000;

}  // namespace

std::vector<std::size_t> supported_fits(const std::vector<Fitted>& ranked) {
  std::vector<const Fit*> fits;
  for (const Fitted& one : ranked) fits.push_back(&one.fit);
  const std::vector<Standing> all = standings(fits, Criterion::aic);
  std::vector<std::size_t> places;
  for (std::size_t k = 0; k < fits.size(); ++k) {
    const bool is_distinct = fits[k]->status == Status::converged && !all[k].repeats;
    // A family that only adds a parameter to the first is always near it, and would make every limit useless.
    const double reach = fits[k]->free.size() > fits[0]->free.size() ? 0 : 2 * supported_within;
    if (k == 0 || (is_distinct && all[k].difference <= reach)) places.push_back(k);
  }
  return places;
}

Intervals widest_intervals(const std::vector<Intervals>& own, const std::vector<std::string>& names) {
  Intervals found = own.at(0);
  if (own.size() == 1) return found;
  std::vector<std::size_t> setting;
  std::vector<std::string> lacking;
  for (std::size_t i = 0; i < found.value.size(); ++i) {
    std::size_t lowest = 0, highest = 0;
    for (std::size_t m = 1; m < own.size(); ++m) {
      if (own[m].lower[i] < own[lowest].lower[i]) lowest = m;
      if (own[m].upper[i] > own[highest].upper[i]) highest = m;
      const bool is_lacking = std::isnan(own[m].lower[i]) || std::isnan(own[m].upper[i]);
      if (is_lacking && !std::isnan(found.value[i]) && !std::count(lacking.begin(), lacking.end(), names[m]))
        lacking.push_back(names[m]);
    }
    // A threshold that is free can take a rival's limit below the age 0.
    found.lower[i] = std::max(own[lowest].lower[i], std::min(found.lower[i], 0.0));
    found.upper[i] = own[highest].upper[i];
    setting.insert(setting.end(), {lowest, highest});
  }
  for (std::size_t m = 1; m < own.size(); ++m) {
    if (!std::count(setting.begin(), setting.end(), m)) continue;
    for (Remark warning : own[m].warnings) {
      warning.text = "under the model " + in_quotes(names[m]) + ", " + warning.text;
      found.warnings.push_back(std::move(warning));
    }
  }
  found.technique = "the widest of " + counted(double(own.size()), "model");
  found.remarks.push_back(Remark::aside(
      "choice_allowed_for", "the limits allow for the choice of model: they are the widest of those of " +
                                listed(names) + ", none of which the data rule out."));
  if (!lacking.empty())
    found.remarks.push_back(Remark::aside(
        "no_limit",
        "some limits of " + listed(lacking) + " could not be found, and are left out of the widest."));
  return found;
}

std::vector<RivalLife> equal_rivals(const Fitted& whole) {
  const Problem& problem = *whole.problem;
  const Traits& traits = whole.fit.model.family().traits();
  std::vector<RivalLife> rivals;
  if (!whole.has_rows || !problem.data().rows || !problem.is_row_by_row() || problem.regressors() ||
      problem.fitter().by_causes || !problem.fitter().options.fixed.empty() || traits.discrete ||
      traits.has_atom || !whole.fit.is_maximum() || problem.data().rows->failures() > most_rows)
    return rivals;
  const Fitted fitted = with_merged_suspensions(whole);
  const LifeData& rows = *fitted.problem->data().rows;
  for (const char* name : {"weibull", "lognormal", "log-logistic"}) {
    const bool is_itself = name == problem.fitter().name ||
                           (name == std::string("weibull") && whole.fit.model.family().weibull_modes() == 1);
    if (is_itself || rows.size() > most_rows) continue;
    failure_of([&] {
      const Fit found = named_model(name)(rows);
      if (found.status == Status::converged && found.aic() <= fitted.fit.aic() + 2 * as_well_within)
        rivals.push_back({name, found.model});
    });
  }
  return rivals;
}

Remarks remarks_on_rivals(const std::vector<RivalLife>& rivals, const LimitRequest& request, double lower,
                          double upper) {
  const RivalLife* furthest = nullptr;
  double figure = 0, greatest = 0;
  for (const RivalLife& rival : rivals) {
    const double own = request.quantity->values(rival.life, request.points, request.given)[0];
    const double outside = std::fmax(lower - own, own - upper);
    if (!(outside > greatest)) continue;
    furthest = &rival;
    figure = own;
    greatest = outside;
  }
  if (!furthest) return {};
  // Near 1, the digits of a reliability that matter are those of the share that fails.
  const bool is_near_one = !request.quantity->is_an_age() && figure > 0.9 && figure < 1;
  const int digits = is_near_one ? std::min(2 - int(std::floor(std::log10(1 - figure))), 15) : 4;
  return {Remark::caution(
      "rival_outside_limits",
      "the model " + in_quotes(furthest->name) + " fits these data about as well or better, and puts " +
          (request.given && request.quantity->is_an_age() ? "what remains of " : "") +
          request.quantity->name(request.points[0]) + " at " + rounded_text(figure, digits) +
          ", outside the limits shown. " + in_dialect("pywb.compare", "pywb compare") +
          " gives limits that allow for the choice of model.")};
}

}  // namespace pywb::core

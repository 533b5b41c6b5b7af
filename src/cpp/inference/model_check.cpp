#include "inference/model_check.hpp"

#include <algorithm>
#include <cmath>

#include "data/ties.hpp"
#include "fitting/catalogue.hpp"
#include "fitting/likelihood.hpp"
#include "inference/claim_checks.hpp"
#include "inference/comparison.hpp"
#include "inference/early_failures.hpp"
#include "inference/edf_statistics.hpp"
#include "numerics/text.hpp"

namespace pywb::core {
namespace {

// A rival is named if it gains more than this in log-likelihood, and as much again for each further
// parameter.
constexpr double clear_gain = 2.5;
constexpr std::size_t most_named = 2;
// Rivals are fitted to at most about this many failures, and as many suspensions.
constexpr double most_rows = 600;
// With no parameter estimated, the Anderson-Darling statistic exceeds the first of these in 1% of samples.
// With two it exceeds the second in far fewer. Censoring only makes it smaller.
constexpr double darling_of_known = 3.9, darling_of_fitted = 2.5;
constexpr std::size_t most_rows_for_darling = 5000;

constexpr const char* limited_failure = "limited-failure-weibull";

struct Rival {
  std::string name;
  Model model;
  double gain, needed;
};

// A random part of the rows, weighted to stand for them all. Rows with many units are always in it.
LifeData part_of(const LifeData& data, double failed_share, double running_share) {
  Random random(0, 0);
  std::vector<std::size_t> rows;
  Vector weights;
  for (std::size_t i = 0; i < data.size(); ++i) {
    const Row row = data[i];
    const double chance = std::min(row.count * (row.failed() ? failed_share : running_share), 1.0);
    if (random.uniform() >= chance) continue;
    rows.push_back(i);
    weights.push_back(row.count / chance);
  }
  return data.subset(rows.data(), rows.size()).with_counts(std::move(weights));
}

std::vector<std::string> rival_names(const Fitted& fitted) {
  const LifeData& data = *fitted.problem->data().rows;
  std::vector<std::string> names{"weibull", "lognormal",  "log-logistic",
                                 "gamma",   "weibull-3p", "poly-weibull"};
  if (data.failures() < data.units()) names.push_back(limited_failure);
  if (!fitted.fit.model.family().is_life())
    names.insert(names.end(), {"normal", "logistic", "log-weibull", "gumbel"});
  const Fitter& own = fitted.problem->fitter();
  if (own.options.fixed.empty() && own.options.modes == 0)
    names.erase(std::remove(names.begin(), names.end(), own.name), names.end());
  return names;
}

// The best first. On a long sample they are fitted to a part, and only those that gain there are tried on
// all.
std::vector<Rival> better_rivals(const Fitted& fitted) {
  const LifeData& data = *fitted.problem->data().rows;
  const Fit& fit = fitted.fit;
  const bool is_long = double(data.size()) > 2 * most_rows;
  const double failed_share = is_long ? std::min(most_rows / data.failures(), 1.0) : 1;
  const std::optional<LifeData> part =
      is_long ? std::optional(part_of(data, failed_share, most_rows / (data.units() - data.failures())))
              : std::nullopt;
  const double own = part ? loglik(fit.model, *part) : fit.loglik;
  std::vector<Rival> rivals;
  for (const std::string& name : rival_names(fitted)) {
    failure_of([&] {
      const Fitter& fitter = named_model(name);
      // A search would take a part's heavy weights as evidence for more modes.
      const Fit found = (part && fitter.by_modes ? named_model("bi-weibull") : fitter)(part ? *part : data);
      const bool is_plain_weibull = fitter.by_modes && found.mode_failures.size() < 2;
      if (found.status != Status::converged || is_plain_weibull) return;
      const double further = std::max(double(found.free.size()) - double(fit.free.size()), 0.0);
      const double gain = found.loglik - own, needed = clear_gain * (1 + further);
      if (gain > needed && gain * failed_share > further) rivals.push_back({name, found.model, gain, needed});
    });
  }
  const auto sort_best_first = [&] {
    std::stable_sort(rivals.begin(), rivals.end(),
                     [](const Rival& a, const Rival& b) { return a.gain - a.needed > b.gain - b.needed; });
  };
  sort_best_first();
  if (rivals.size() > most_named) rivals.erase(rivals.begin() + most_named, rivals.end());
  if (!part) return rivals;
  for (Rival& rival : rivals) rival.gain = loglik(rival.model, data) - fit.loglik;
  rivals.erase(
      std::remove_if(rivals.begin(), rivals.end(), [](const Rival& r) { return !(r.gain > r.needed); }),
      rivals.end());
  sort_best_first();
  return rivals;
}

// The same terms and batches under the other usual families. A term of the hazard, or a held parameter,
// belongs to one.
std::vector<Rival> better_regressions(const Fitted& fitted) {
  const Problem& problem = *fitted.problem;
  const Design none, &design = problem.regressors() ? problem.regressors()->designs[0] : none;
  const auto is_on_hazard = [](const StressColumn& column) { return column.stress.target == ActsOn::hazard; };
  std::vector<Rival> rivals;
  if (std::any_of(design.begin(), design.end(), is_on_hazard) || !problem.fitter().options.fixed.empty())
    return rivals;
  for (const char* name : {"weibull", "lognormal", "log-logistic"}) {
    if (name == problem.fitter().name) continue;
    failure_of([&] {
      const ProblemPtr other =
          problem.regressors()
              ? regression_problem(named_model(name), problem.data().rows, *problem.regressors())
              : life_problem(named_model(name), problem.data().rows);
      const Fit found = problem.with_effects(other)->fit(all_workers);
      const double further = std::max(double(found.free.size()) - double(fitted.fit.free.size()), 0.0);
      const Rival rival{name, found.model, found.loglik - fitted.fit.loglik, clear_gain * (1 + further)};
      if (found.status == Status::converged && rival.gain > rival.needed) rivals.push_back(rival);
    });
  }
  std::sort(rivals.begin(), rivals.end(), [](const Rival& a, const Rival& b) { return a.gain > b.gain; });
  return rivals;
}

// Ages that were rounded up to a whole step make the life look longer and steeper than it is.
std::optional<std::string> rounding_note(const Fitted& fitted) {
  // The fit is then some two standard errors from that of the rounded ages.
  constexpr double clear_shift = 2;
  const LifeData& data = *fitted.problem->data().rows;
  const std::optional<double> step = fitted.fit.model.family().is_life() ? rounding_step(data) : std::nullopt;
  std::optional<std::string> note;
  if (!step || !fitted.fit.is_maximum()) return note;
  failure_of([&] {
    const ProblemPtr rounded =
        fitted.problem->as_fitted(fitted.fit)->on({std::make_shared<LifeData>(as_rounded_up(data, *step))});
    const Fit found = rounded->fit(all_workers);
    if (!(found.loglik - rounded->likelihood_near(fitted.fit, {}).peak().value > clear_shift)) return;
    note = "the ages of the failures are all multiples of " + rounded_text(*step, 6) +
           ", and they are fitted as exact. If each failure came at some time in the step before its age, "
           "the fit is clearly different. Then give each failure as that interval.";
  });
  return note;
}

std::string rivals_note(const std::vector<Rival>& rivals) {
  std::string note = "the model \"" + rivals[0].name +
                     "\" fits these data clearly better: its log-likelihood is higher by " +
                     rounded_text(rivals[0].gain, 3) + ".";
  if (rivals.size() > 1)
    note += " So does \"" + rivals[1].name + "\", by " + rounded_text(rivals[1].gain, 3) + ".";
  for (const Rival& rival : rivals) {
    if (rival.name != limited_failure) continue;
    note += " Under limited failure, only about " + rounded_text(100 * rival.model.values().back(), 2) +
            "% of the units can fail in this way at all.";
  }
  return note + " The limits assume that the model is right, so compare the models before you act on them.";
}

bool departs_clearly(const Fitted& fitted) {
  const LifeData& data = *fitted.problem->data().rows;
  const std::unique_ptr<RowLives> lives = fitted.problem->row_lives(fitted.fit.model);
  if (data.size() <= most_rows_for_darling || fitted.problem->regressors())
    return edf_statistics(*lives, data).anderson_darling >
           (fitted.fit.free.size() < 2 ? darling_of_known : darling_of_fitted);
  if (data.has_counts()) return false;  // A part of such rows is not a random sample of the units.
  const double share = most_rows_for_darling / data.units();
  return edf_statistics(*lives, part_of(data, share, share)).anderson_darling * share > darling_of_known;
}

}  // namespace

Remarks model_doubts(const Fitted& fitted) {
  const Traits& traits = fitted.fit.model.family().traits();
  if (traits.discrete) return {};
  Remarks doubts;
  const Problem& problem = *fitted.problem;
  // Any other doubt would only be a symptom of this one.
  if (const std::optional<double> age =
          traits.life ? age_where_failures_stop(*problem.data().rows) : std::nullopt)
    return {ended_warranty_note(*age)};
  if (!problem.is_row_by_row()) {
    const std::vector<Rival> rivals =
        problem.fitter().by_causes ? std::vector<Rival>() : better_regressions(fitted);
    return rivals.empty() ? doubts : Remarks{Remark::caution("better_model", rivals_note(rivals))};
  }
  if (std::optional<std::string> note = rounding_note(fitted))
    doubts.push_back(Remark::caution("rounded_ages", std::move(*note)));
  // Only likelihoods of the same observations can be compared, which rules out causes and atoms.
  const bool has_rivals = !problem.fitter().by_causes && !traits.has_atom;
  std::vector<Rival> rivals;
  if (has_rivals) rivals = problem.regressors() ? better_regressions(fitted) : better_rivals(fitted);
  if (!rivals.empty()) {
    doubts.push_back(Remark::caution("better_model", rivals_note(rivals)));
  } else if (std::optional<std::string> note = early_failures_note(fitted)) {
    doubts.push_back(Remark::caution("early_failures", std::move(*note)));
  } else if (doubts.empty() && departs_clearly(fitted)) {
    doubts.push_back(Remark::caution(
        "poor_fit",
        std::string(
            "the data depart clearly from this model, by the Anderson-Darling statistic. Look at a "
            "probability plot for two populations or coarsely rounded ages, and compare other models") +
            (problem.regressors() ? "." : ", such as \"weibull-mixture\".")));
  }
  return doubts;
}

}  // namespace pywb::core

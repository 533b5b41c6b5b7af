#include "fitting/general/verdict.hpp"

#include <algorithm>
#include <cmath>

#include "fitting/general/curvature.hpp"
#include "fitting/likelihood.hpp"
#include "models/compositions/compositions.hpp"
#include "numerics/text.hpp"
#include "pywb/errors.hpp"

namespace pywb::core {
namespace {

using Place = Chart::Place;

// The model in the user's unit, or else in the sample's and inside `Scaled`.
struct Statement {
  Statement(const Chart& chart, const Vector& point, double unit) : reading(chart.read(point)), factor(unit) {
    if (!reading.representable) {
      Frame own = chart.frame();
      own.unit = 1;
      Vector held = chart.values(point);
      for (std::size_t i = 0; i < held.size(); ++i)
        held[i] = std::isnan(chart.held()[i]) ? not_a_number : held[i];
      const Chart bare(chart.shared_family(), own, held);
      reading = bare.read(bare.point(chart.values(point)));
      factor = chart.frame().unit * (std::isnan(unit) ? 1 : unit);
      rescued = true;
    }
  }
  Model model(const FamilyPtr& family) const {
    return std::isnan(factor) ? Model(family, reading.values)
                              : Model(scaled(family), joined(reading.values, {factor}));
  }

  Chart::Reading reading;
  double factor;
  bool rescued = false;
};

void explain(Fit& fit, const Outcome& outcome, const Summit& summit, bool has_errors) {
  const Chart& chart = outcome.survey->chart();
  const auto stated = [&](std::size_t i) {
    return fit.model.family().parameters()[i].name + " = " + rounded_text(fit.model.values()[i], 6);
  };
  std::vector<std::string> at[4];
  for (std::size_t i = 0; i < chart.size(); ++i)
    at[static_cast<int>(chart.place(i, summit.point[i]))].push_back(stated(i));
  const auto &edges = at[int(Place::edge)], &constraints = at[int(Place::constraint)],
             &limits = at[int(Place::limit)];
  const std::string errors =
      has_errors ? " What is held there has no standard error, and the others take it as known."
                 : " There are no standard errors.";
  if (!outcome.survey->counts(summit)) {
    fit.status = Status::bounded;
    std::string note = "this model has no regular maximum on these data";
    if (!outcome.survey->maxima().empty() && outcome.floor_family)
      note += " as high as that of " + outcome.floor_family->structure().text() + ", which it contains";
    if (const std::optional<std::size_t> cusp = outcome.survey->outdone_cusp())
      note += " as high as its fit with " + chart.family().parameters()[*cusp].name +
              " held between two failures";
    note += limits.empty()
                ? ": the likelihood is flat, or still rises, as it passes " + stated(flattest(chart, summit))
                : ": the likelihood still rises at the limit of the search, " + listed(limits);
    note += ". The best point found is returned, and is not an estimate to rely on." + errors;
    const bool simpler_suffices = outcome.floor_family && fit.loglik < outcome.floor + 1e-3;
    fit.notes.push_back(note + (simpler_suffices ? " " + outcome.floor_family->structure().text() +
                                                       " fits as well with fewer parameters."
                                                 : " Fix a parameter, or try a simpler family."));
    return;
  }
  if (!constraints.empty()) {
    fit.status = Status::bounded;
    fit.notes.push_back("max_shape holds the fit at " + listed(constraints) +
                        ", where the likelihood still rises." + errors +
                        " Raise max_shape, or leave it out to get the highest regular maximum.");
  }
  if (!edges.empty()) {
    if (fit.status == Status::converged) fit.status = Status::reduced;
    fit.notes.push_back("the maximum is on the edge of the range, at " + listed(edges) +
                        ", so a simpler model fits as well." + errors + " Fix it there to fit that model.");
  }
  note_higher_end(fit, *outcome.survey);
  if (!has_errors && fit.notes.empty())
    fit.notes.push_back("the information is singular in double precision, so there are no standard errors.");
}

// A life that starts before age 0 is seldom meant, and its early B-lives can be negative.
void note_negative_threshold(Fit& fit, const Chart& chart, const LifeData& data) {
  for (std::size_t i = 0; i < chart.size(); ++i) {
    const Parameter& parameter = chart.family().parameters()[i];
    const double value = fit.model.values()[i];
    if (parameter.role != Role::threshold || chart.coordinates()[i].held || !(value < 0)) continue;
    for (std::size_t row = 0; row < data.size(); ++row) {
      if (data[row].upper <= 0 || (data[row].lower < 0 && data[row].lower > -infinity)) return;
    }
    const double zero = 0;
    double share;
    fit.model.evaluate(Function::cdf, &zero, 1, &share);
    fit.notes.push_back("the threshold " + parameter.name + " is negative, at " + rounded_text(value) +
                        ", although every time is positive. So the model gives a probability of " +
                        rounded_text(share, 2) +
                        " to failure before age 0. Unless the "
                        "units had aged before their clock started, fix " +
                        parameter.name + " at 0.");
  }
}

}  // namespace

bool note_higher_end(Fit& fit, Survey& survey) {
  constexpr double notable_gain = 20;  // A spike on one failure seldom gains this much.
  const double reached = fit.loglik - survey.sample().constant();
  const double gain = survey.highest_seen(reached + notable_gain) - reached;
  if (!(gain > notable_gain)) return false;
  fit.notes.push_back("this is the highest regular maximum, but the log-likelihood is higher by " +
                      rounded_text(gain, 3) +
                      " towards a spike or a limit of the family. Check the fit against the data.");
  return true;
}

Fit fit_at(const Outcome& outcome, const Summit& summit, const LifeData& data, double unit, int workers) {
  const Chart& chart = outcome.survey->chart();
  const double value = summit.value + outcome.survey->sample().constant();
  Statement statement(chart, summit.point, unit);
  Fit fit(statement.model(chart.shared_family()));
  fit.loglik = loglik(fit.model, data, workers);
  // A spike may lie so near an end of the support that rounding puts a failure beyond it.
  for (double nudge = 1e-15; !std::isfinite(fit.loglik) && nudge < 1e-5; nudge *= 10) {
    for (std::size_t k = 0; k < 2 * chart.size() && !std::isfinite(fit.loglik); ++k) {
      Vector point = summit.point;
      const Surface::Coordinate& c = chart.coordinates()[k / 2];
      point[k / 2] = std::clamp(point[k / 2] + (k % 2 ? nudge : -nudge), c.lower, c.upper);
      statement = Statement(chart, point, unit);
      fit.model = statement.model(chart.shared_family());
      fit.loglik = loglik(fit.model, data, workers);
    }
  }
  if (!std::isfinite(fit.loglik))
    throw NoMaximumError("the best point of " + chart.family().name() +
                         " is beyond the precision of a double. Try a simpler family.");
  fit.units = data.units();
  explain(fit, outcome, summit, set_errors(fit, chart, summit, statement.reading));
  note_negative_threshold(fit, chart, data);
  if (statement.rescued) {
    fit.notes.push_back(
        "a parameter is beyond the range of a double in this unit of time, so the fit is of the times "
        "divided by " +
        rounded_text(statement.factor, 6) + ", and comes inside Scaled.");
  }
  if (fit.status == Status::converged && !(std::abs(fit.loglik - value) < 1e-5 + 1e-10 * std::abs(value))) {
    fit.notes.push_back("no doubles hold the parameters that are best, which lowers the log-likelihood by " +
                        rounded_text(value - fit.loglik, 2) + ". Measure the times from a later origin.");
  }
  return fit;
}

}  // namespace pywb::core

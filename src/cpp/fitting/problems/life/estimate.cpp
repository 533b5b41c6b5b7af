#include "fitting/problems/life/estimate.hpp"

#include <algorithm>
#include <cmath>

#include "fitting/likelihood.hpp"
#include "fitting/problems/life/curvature.hpp"
#include "models/compositions/compositions.hpp"
#include "numerics/text.hpp"
#include "pywb/errors.hpp"

namespace pywb::core {
namespace {

using Place = Parameterization::Place;

// The model in the user's unit, or else in the sample's and inside `Scaled`.
struct Statement {
  Statement(const Parameterization& parameterization, const Vector& point, double unit)
      : reading(parameterization.read(point)), factor(unit) {
    if (!reading.representable) {
      Frame own = parameterization.frame();
      own.unit = 1;
      Vector held = parameterization.values(point);
      for (std::size_t i = 0; i < held.size(); ++i)
        held[i] = std::isnan(parameterization.held()[i]) ? not_a_number : held[i];
      const Parameterization bare(parameterization.shared_family(), own, held);
      reading = bare.read(bare.point(parameterization.values(point)));
      factor = parameterization.frame().unit * (std::isnan(unit) ? 1 : unit);
      rescued = true;
    }
  }
  Model model(const FamilyPtr& family) const {
    return std::isnan(factor) ? Model(family, reading.values)
                              : Model(scaled(family), joined(reading.values, {factor}));
  }

  Parameterization::Reading reading;
  double factor;
  bool rescued = false;
};

void explain(Fit& fit, const Outcome& outcome, const LocalMaximum& maximum, bool has_errors) {
  const Parameterization& parameterization = outcome.multistart->parameterization();
  const auto stated = [&](std::size_t i) {
    return fit.model.family().parameters()[i].name + " = " + rounded_text(fit.model.values()[i], 6);
  };
  std::vector<std::string> at[4];
  for (std::size_t i = 0; i < parameterization.size(); ++i)
    at[static_cast<int>(parameterization.place(i, maximum.point[i]))].push_back(stated(i));
  const auto &edges = at[int(Place::edge)], &constraints = at[int(Place::constraint)],
             &limits = at[int(Place::limit)];
  const std::string errors =
      has_errors ? " What is held there has no standard error, and the others take it as known."
                 : " There are no standard errors.";
  if (!outcome.multistart->counts(maximum)) {
    fit.status = Status::bounded;
    std::string note = "this model has no regular maximum on these data";
    if (!outcome.multistart->maxima().empty() && outcome.floor_family)
      note += " as high as that of " + outcome.floor_family->structure().text() + ", which it contains";
    if (const std::optional<std::size_t> cusp = outcome.multistart->outdone_cusp())
      note += " as high as its fit with " + parameterization.family().parameters()[*cusp].name +
              " held between two failures";
    note += limits.empty() ? ": the likelihood is flat, or still rises, as it passes " +
                                 stated(flattest(parameterization, maximum))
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
  note_higher_end(fit, *outcome.multistart);
  if (!has_errors && fit.notes.empty())
    fit.notes.push_back("the information is singular in double precision, so there are no standard errors.");
}

// A life that starts before age 0 is seldom meant, and its early B-lives can be negative.
void note_negative_threshold(Fit& fit, const Parameterization& parameterization, const LifeData& data) {
  for (std::size_t i = 0; i < parameterization.size(); ++i) {
    const Parameter& parameter = parameterization.family().parameters()[i];
    const double value = fit.model.values()[i];
    if (parameter.role != Role::threshold || parameterization.coordinates()[i].held || !(value < 0)) continue;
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

bool note_higher_end(Fit& fit, Multistart& multistart) {
  constexpr double notable_gain = 20;  // A spike on one failure seldom gains this much.
  const double reached = fit.loglik - multistart.sample().constant();
  const double gain = multistart.highest_seen(reached + notable_gain) - reached;
  if (!(gain > notable_gain)) return false;
  fit.notes.push_back("this is the highest regular maximum, but the log-likelihood is higher by " +
                      rounded_text(gain, 3) +
                      " towards a spike or a limit of the family. Check the fit against the data.");
  return true;
}

Fit fit_at(const Outcome& outcome, const LocalMaximum& maximum, const LifeData& data, double unit,
           int workers) {
  const Parameterization& parameterization = outcome.multistart->parameterization();
  const double value = maximum.value + outcome.multistart->sample().constant();
  Statement statement(parameterization, maximum.point, unit);
  Fit fit(statement.model(parameterization.shared_family()));
  fit.loglik = loglik(fit.model, data, workers);
  // A spike may lie so near an end of the support that rounding puts a failure beyond it.
  for (double nudge = 1e-15; !std::isfinite(fit.loglik) && nudge < 1e-5; nudge *= 10) {
    for (std::size_t k = 0; k < 2 * parameterization.size() && !std::isfinite(fit.loglik); ++k) {
      Vector point = maximum.point;
      const Objective::Coordinate& c = parameterization.coordinates()[k / 2];
      point[k / 2] = std::clamp(point[k / 2] + (k % 2 ? nudge : -nudge), c.lower, c.upper);
      statement = Statement(parameterization, point, unit);
      fit.model = statement.model(parameterization.shared_family());
      fit.loglik = loglik(fit.model, data, workers);
    }
  }
  if (!std::isfinite(fit.loglik))
    throw NoMaximumError("the best point of " + parameterization.family().name() +
                         " is beyond the precision of a double. Try a simpler family.");
  fit.units = data.units();
  explain(fit, outcome, maximum, set_errors(fit, parameterization, maximum, statement.reading));
  note_negative_threshold(fit, parameterization, data);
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

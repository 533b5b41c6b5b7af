#include "fitting/degradation.hpp"

#include <numeric>

#include "api/access.hpp"
#include "inference/degradation/derived.hpp"
#include "inference/degradation/path_checks.hpp"
#include "numerics/text.hpp"

namespace pywb::degradation {
namespace {

using core::PathForm;

// The names are those of consecutive forms, from `first`.
PathForm form_named(const std::string& model, const std::vector<std::string>& names, PathForm first) {
  const auto found = std::find(names.begin(), names.end(), model);
  if (found != names.end()) return PathForm(int(first) + int(found - names.begin()));
  throw std::invalid_argument("there is no model " + core::in_quotes(model) + " here. There are " +
                              core::listed(names) + ".");
}

Estimates solved(const core::ProblemPtr& problem, std::optional<Coding> coding,
                 std::vector<std::string> units) {
  const core::Fitted fitted = core::solve(problem);
  return Access::wrap(Access::EstimatesState{{{fitted}},
                                             core::texts_of(core::shown_notes(fitted)),
                                             std::move(coding),
                                             std::move(units),
                                             core::infinity,
                                             true});
}

DegradationFit fitted(const Paths& paths, core::DegradationModel model) {
  const std::size_t rows = paths.time.size();
  arguments::check_length("value", paths.value.size(), rows);
  if (!paths.censored.empty()) arguments::check_length("censored", paths.censored.size(), rows);
  arguments::Labels units;
  if (paths.unit.empty()) {
    units.places.resize(rows);
    std::iota(units.places.begin(), units.places.end(), 0);
  } else {
    units = arguments::Labels("unit", paths.unit, rows);
  }
  std::vector<core::PathReading> readings;
  for (std::size_t i = 0; i < rows; ++i) {
    const int censored = paths.censored.empty() ? 0 : paths.censored[i];
    if (censored < -1 || censored > 1) throw DataError(i, "censored must be 1, 0 or -1.");
    readings.push_back({units.places[i], paths.time[i], paths.value[i], censored});
  }
  const auto checked = std::make_shared<core::Readings>(std::move(readings));
  Coding coding(paths.covariates);
  for (core::Vector& column : coding.of_each_unit(paths.covariates, units))
    model.terms.push_back({coding.formula.terms()[model.terms.size()].stress, std::move(column)});
  return {solved(core::degradation_problem(checked, std::move(model)), std::move(coding),
                 std::move(units.names))};
}

}  // namespace

DegradationFit fit(const Paths& paths, double threshold, const std::string& model) {
  const std::vector<std::string> names{"linear", "exponential", "power", "asymptotic",
                                       "paris",  "wiener",      "gamma"};
  return fitted(paths, {form_named(model, names, PathForm::linear), threshold});
}

DegradationFit destructive(const Paths& paths, double threshold, const std::string& model,
                           double time_power) {
  return fitted(paths, {form_named(model, {"normal", "lognormal", "weibull"}, PathForm::normal_loss),
                        threshold, time_power});
}

Life DegradationFit::life(const std::vector<double>& at) const {
  return Access::life(Access::source<Estimates>(*this), Access::state(*this).coding.value().condition(at));
}

std::optional<Distribution> DegradationFit::remaining(const std::string& unit) const {
  const Access::EstimatesState& state = Access::state(*this);
  const auto found = std::find(state.labels.begin(), state.labels.end(), unit);
  if (found == state.labels.end())
    throw std::invalid_argument("there is no unit " + core::in_quotes(unit) + ".");
  const std::optional<core::Model> left =
      core::remaining_life(state.fitted(), std::size_t(found - state.labels.begin()));
  return left ? std::optional(Access::wrap(*left)) : std::nullopt;
}

std::vector<std::string> DegradationFit::doubts() const {
  std::vector<std::string> all;
  for (const core::Remark& check : core::path_checks(Access::state(*this).fitted())) {
    if (check.is_caution) all.push_back(check.text);
  }
  return all;
}

FatigueFit fatigue_limit(const LifeData& data, const std::vector<double>& stress, const std::string& model) {
  arguments::check_length("stress", stress.size(), data.size());
  if (model != "weibull" && model != "lognormal")
    throw std::invalid_argument("with a fatigue limit, the model must be \"weibull\" or \"lognormal\".");
  return {solved(core::fatigue_problem(Access::shared_rows(data), stress, model == "weibull"), {}, {})};
}

Life FatigueFit::life(double stress) const {
  return Access::life(Access::source<Estimates>(*this), {{stress}});
}

Estimate FatigueFit::strength(double t, double p, const LimitOptions& options) const {
  return Access::estimate(core::fatigue_strength(Access::state(*this).fitted(), p,
                                                 Access::request(core::Quantity::contrast, t, options)));
}

}  // namespace pywb::degradation

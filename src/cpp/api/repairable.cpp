#include "inference/repairable.hpp"

#include "api/access.hpp"
#include "fitting/repairs.hpp"
#include "inference/prediction/repair_forecast.hpp"
#include "numerics/text.hpp"

namespace pywb::repairable {
namespace {

struct Log {
  explicit Log(const Histories& given)
      : systems("system", given.system, given.time.size()), rows(entries(given)) {}

  std::vector<std::string> notes() const {
    if (rows.unended() == 0) return {};
    return {"the log does not say when observation ended for " +
            core::counted(double(rows.unended()), "system") +
            ", so it is taken to end at the last repair. If they ran on without repairs, the rates are too "
            "high."};
  }

  arguments::Labels systems;
  core::Histories rows;

 private:
  std::vector<core::LogEntry> entries(const Histories& given) const {
    const std::size_t size = given.time.size();
    arguments::check_length("event", given.event.size(), size);
    const core::Vector count = arguments::filled("count", given.count, size, 1),
                       cost = arguments::filled("cost", given.cost, size, 0),
                       start = arguments::filled("start", given.start, size, 0);
    std::vector<core::LogEntry> all;
    for (std::size_t i = 0; i < size; ++i)
      all.push_back({systems.places[i], given.time[i], given.event[i], count[i], cost[i], start[i]});
    return all;
  }
};

}  // namespace

MeanCumulative mcf(const Histories& histories, double level, bool of_costs) {
  if (of_costs && histories.cost.empty()) throw std::invalid_argument("the log has no costs.");
  const Log log(histories);
  const core::MeanCumulative found = log.rows.mean_cumulative(of_costs, level);
  std::vector<std::string> notes = log.notes();
  if (found.unwatched > 0) {
    notes.push_back("no system was watched over ages that span " + core::rounded_text(found.unwatched) +
                    ", so the repairs at those ages are missing.");
  }
  return {found.time, found.watched, found.mean, found.se, found.lower, found.upper, notes};
}

Significance trend(const Histories& histories) { return Access::wrap(Log(histories).rows.trend()); }

RepairFit fit(const Histories& histories, const Options& options) {
  const Log log(histories);
  if (log.rows.repairs() == 0) throw NoMaximumError("the log has no repairs, so no rate can be fitted.");
  Coding coding(options.covariates);
  core::RepairModel model{static_cast<core::Repair>(options.repair), options.frailty};
  for (core::Vector& column : coding.of_each_unit(options.covariates, log.systems)) {
    const core::CovariateCoding::Term& term = coding.formula.terms()[model.covariates.size()];
    if (term.is_offset) throw std::invalid_argument("the laws eyring and effectiveness are not for repairs.");
    model.covariates.push_back({term.stress.name, std::move(column), term.stress.law == core::Law::level});
  }
  const core::Fitted fitted = core::solve(core::repair_problem(
      log.rows.spells(), std::make_shared<core::LifeData>(log.rows.gaps()), std::move(model)));
  std::vector<std::string> notes = core::texts_of(fitted.fit.notes);
  for (const std::string& note : log.notes()) notes.push_back(note);
  return {Access::wrap(Access::EstimatesState{{{fitted}}, std::move(notes), std::move(coding)})};
}

Estimate RepairFit::rate(double t, const std::vector<double>& at, const LimitOptions& options) const {
  const Access::EstimatesState& state = Access::state(*this);
  core::LimitRequest request = Access::request(core::Quantity::hazard, t, options);
  request.condition = state.coding.value().condition(at);
  return Access::estimate(state.fitted(), request, options);
}

double RepairFit::expected_failures(double t, const std::vector<double>& at) const {
  const Access::EstimatesState& state = Access::state(*this);
  return core::expected_repairs(state.fitted(), state.coding.value().condition(at).stresses, {t}).at(0);
}

Forecast RepairFit::forecast(const std::vector<double>& ahead, const ForecastOptions& options) const {
  if (options.warranty < core::infinity || options.wear_out)
    throw std::invalid_argument("a forecast of repairs takes no warranty or wear_out.");
  const core::ForecastRequest request{
      ahead, {}, {}, {}, {}, core::infinity, options.level, static_cast<core::LimitSide>(options.side)};
  return Access::wrap(core::forecast_repairs(Access::state(*this).fitted(), request, options.seed));
}

}  // namespace pywb::repairable

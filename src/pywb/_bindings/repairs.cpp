// Systems that are repaired.
#include "fitting/covariates.hpp"
#include "inference/prediction/repair_forecast.hpp"
#include "inference/repairable.hpp"
#include "replicated.hpp"

namespace pywb::core::bindings {
namespace {

Histories histories_of(const Indexes& system, const Array& time, const Array& is_repair, const Array& count,
                       const Array& cost, const Array& start) {
  std::vector<LogEntry> entries;
  for (py::ssize_t i = 0; i < system.size(); ++i)
    entries.push_back({system.at(i), time.at(i), is_repair.at(i) != 0, count.at(i), cost.at(i), start.at(i)});
  return released([&] { return Histories(std::move(entries)); });
}

// The coding may be null. Each of its columns has a value for each system.
HeldProblem problem_of(const Histories& histories, std::shared_ptr<LifeData> gaps, Repair repair,
                       bool has_frailty, const CovariateCoding* coding, const std::vector<Array>& arrays) {
  RepairModel model{repair, has_frailty};
  std::vector<Column> columns;
  for (const Array& array : arrays) columns.push_back({array.data(), size_of(array)});
  const std::vector<Vector> coded = coding ? coding->coded(columns) : std::vector<Vector>();
  for (std::size_t k = 0; k < coded.size(); ++k) {
    const Stress& stress = coding->terms()[k].stress;
    model.covariates.push_back({stress.name, coded[k], stress.law == Law::level});
  }
  return {repair_problem(histories.spells(), std::move(gaps), std::move(model))};
}

}  // namespace

void bind_repairs(py::module_& module) {
  py::enum_<Repair>(module, "Repair")
      .value("minimal", Repair::minimal)
      .value("kijima_1", Repair::kijima_1)
      .value("kijima_2", Repair::kijima_2);
  py::class_<Histories>(module, "Histories")
      .def(py::init(&histories_of))
      .def_property_readonly("systems", &Histories::systems)
      .def_property_readonly("repairs", &Histories::repairs)
      .def_property_readonly("unended", &Histories::unended)
      .def(
          "gaps", [](const Histories& histories) { return std::make_shared<LifeData>(histories.gaps()); },
          Released())
      .def("problem", problem_of)
      .def("costs", &Histories::costs)
      .def(
          "compare",
          [](const Histories& histories, const std::vector<std::size_t>& groups, bool of_costs,
             const Span& span) { return histories.compare(groups, of_costs, batch_of(span)); },
          Released())
      .def("trend", &Histories::trend, Released())
      .def("mean_cumulative", [](const Histories& histories, bool of_costs, double level) {
        const MeanCumulative found = released([&] { return histories.mean_cumulative(of_costs, level); });
        py::list columns;
        for (const Vector* column :
             {&found.time, &found.watched, &found.mean, &found.se, &found.lower, &found.upper})
          columns.append(to_array(*column));
        return py::make_tuple(columns, found.unwatched);
      });
  module.def("expected_repairs", expected_repairs, Released());
  module.def(
      "forecast_repairs",
      [](const Fitted& fitted, Vector ahead, double level, LimitSide side, Vector costs, std::uint64_t seed) {
        ForecastRequest request{std::move(ahead), {}, {}, {}, {}, infinity, level, side};
        request.costs.costs = std::move(costs);
        return forecast_repairs(fitted, request, seed);
      },
      Released());
}

}  // namespace pywb::core::bindings

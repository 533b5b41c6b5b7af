// Risks, predictions and log-likelihoods for each of many units.
#include "bindings.hpp"
#include "fitting/covariates.hpp"
#include "inference/limit_notes.hpp"
#include "inference/prediction/risk.hpp"
#include "inference/row_logliks.hpp"

namespace pywb::core::bindings {
namespace {

py::tuple arrays_of(Scores&& scores) {
  return py::make_tuple(to_array(std::move(scores.value)), to_array(std::move(scores.lower)),
                        to_array(std::move(scores.upper)));
}

Units units_of(std::size_t count, const CovariateCoding* coding, const std::vector<Array>& arrays) {
  std::vector<Column> columns;
  for (const Array& array : arrays) {
    if (size_of(array) != count) throw std::invalid_argument("each unit needs a value of every covariate.");
    columns.push_back({array.data(), count});
  }
  return {count, coding ? released([&] { return coding->coded(columns); }) : std::vector<Vector>()};
}

}  // namespace

void bind_scoring(py::module_& module) {
  py::class_<Units>(module, "Units").def(py::init(&units_of));
  module.def("require_ages",
             [](const Array& ages, double ahead) { require_ages(ages.data(), size_of(ages), ahead); });
  module.def("wald_risks", [](const Fitted& fitted, const Units& units, const Array& ages, double ahead,
                              double level, LimitSide side) {
    if (size_of(ages) != units.count) throw std::invalid_argument("each unit needs an age.");
    return arrays_of(
        released([&] { return wald_risks(fitted, units, ages.data(), ahead, deviates_for(level, side)); }));
  });
  module.def("wald_scores",
             [](const Fitted& fitted, const Units& units, Quantity quantity, double point, double level,
                LimitSide side) -> py::object {
               std::optional<Scores> found = released(
                   [&] { return wald_scores(fitted, units, quantity, point, deviates_for(level, side)); });
               if (!found) return py::none();
               return arrays_of(std::move(*found));
             });
  module.def("wald_remarks", wald_remarks);
  module.def("without_its_rows", [](Fitted fitted) {
    fitted.has_rows = false;
    return fitted;
  });
  module.def("centres_of", [](const HeldProblem& held) { return centres_of(*held.problem); });
  module.def("with_centres", [](const HeldProblem& held, const Vector& centres) {
    return HeldProblem{with_centres(*held.problem, centres)};
  });
  module.def("row_logliks", [](const Model& life, const LifeData& data) {
    return to_array(released([&] { return row_logliks(RowLives(life), data); }));
  });
  module.def("regression_logliks", [](const HeldProblem& held, const Model& fitted) {
    return to_array(
        released([&] { return row_logliks(*held.problem->row_lives(fitted), *held.problem->data().rows); }));
  });
  module.def("posterior_logliks", [](const Posterior& posterior, bool has_rounded_ties) {
    return to_array(released([&] { return row_logliks(posterior, has_rounded_ties); }));
  });
  module.def("risks_under", [](const Model& life, const Array& ages, double ahead) {
    const Vector own = to_vector(ages);
    return to_array(released([&] { return risks_under(life, own, ahead); }));
  });
  module.def("risks_with_limits", [](const std::optional<Model>& estimate, const Array& ages, double ahead,
                                     const py::function& limits) {
    const Vector own = to_vector(ages);
    const auto ask = [&](const Vector& knots) {
      const py::gil_scoped_acquire hold;
      const auto [value, lower, upper] = limits(to_array(knots)).cast<std::array<Vector, 3>>();
      return Scores{value, lower, upper};
    };
    return arrays_of(released([&] { return risks_with_limits(estimate, own, ahead, ask); }));
  });
}

}  // namespace pywb::core::bindings

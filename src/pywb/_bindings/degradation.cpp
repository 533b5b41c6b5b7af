// Life from degradation, and fatigue with a limit.
#include "fitting/degradation.hpp"

#include "bindings.hpp"
#include "fitting/covariates.hpp"
#include "inference/degradation/derived.hpp"
#include "inference/degradation/path_checks.hpp"
#include "replicated.hpp"

namespace pywb::core::bindings {
namespace {

std::shared_ptr<Readings> readings_from(const Indexes& unit, const Array& time, const Array& value,
                                        const Array& censored) {
  std::vector<PathReading> all;
  for (py::ssize_t i = 0; i < unit.size(); ++i)
    all.push_back({unit.at(i), time.at(i), value.at(i), int(censored.at(i))});
  return released([&] { return std::make_shared<Readings>(std::move(all)); });
}

// The coding may be null. Each of its columns has a value for each unit.
HeldProblem paths_problem(const std::shared_ptr<Readings>& readings, PathForm form, double threshold,
                          double time_power, const CovariateCoding* coding,
                          const std::vector<Array>& arrays) {
  DegradationModel model{form, threshold, time_power};
  std::vector<Column> columns;
  for (const Array& array : arrays) columns.push_back({array.data(), size_of(array)});
  const std::vector<Vector> coded = coding ? coding->coded(columns) : std::vector<Vector>();
  for (std::size_t k = 0; k < coded.size(); ++k) model.terms.push_back({coding->terms()[k].stress, coded[k]});
  return {released([&] { return degradation_problem(readings, std::move(model)); })};
}

// Each has its name, its place in the fit, its value, and the slope of that in the fit's own.
py::list shown_in(const Fitted& fitted) {
  py::list all;
  for (const ShownParameter& one : shown_parameters(*fitted.problem)) {
    const double own = fitted.fit.model.values()[one.place];
    all.append(py::make_tuple(one.name, one.place, one.value(own), one.slope(own)));
  }
  return all;
}

}  // namespace

void bind_degradation(py::module_& module) {
  py::enum_<PathForm>(module, "PathForm")
      .value("linear", PathForm::linear)
      .value("exponential", PathForm::exponential)
      .value("power", PathForm::power)
      .value("asymptotic", PathForm::asymptotic)
      .value("paris", PathForm::paris)
      .value("wiener", PathForm::wiener)
      .value("gamma", PathForm::gamma)
      .value("normal", PathForm::normal_loss)
      .value("lognormal", PathForm::lognormal_loss)
      .value("weibull", PathForm::weibull_loss);

  py::class_<Readings, std::shared_ptr<Readings>>(module, "Readings")
      .def(py::init(&readings_from))
      .def("problem", paths_problem);
  module.def("fatigue_problem",
             [](const std::shared_ptr<LifeData>& rows, const Array& stresses, bool is_weibull) {
               return HeldProblem{fatigue_problem(rows, to_vector(stresses), is_weibull)};
             });

  module.def("structure_of", [](const Model& model) { return tuple_of(model.family().structure()); });
  module.def("shown_parameters", shown_in);
  module.def("shown_intervals",
             [](const Fitted& fitted, const LimitRequest& request, const py::function& in_batches) {
               return released([&] { return shown_intervals(fitted, request, batcher_of(in_batches)); });
             });
  module.def("fatigue_strength", [](const Fitted& fitted, double share, const LimitRequest& request,
                                    const py::function& in_batches) {
    return released([&] { return fatigue_strength(fitted, share, request, batcher_of(in_batches)); });
  });
  module.def("remaining_life", remaining_life, Released());
  module.def("path_checks", path_checks, Released());
  module.def("law_check", law_check);
  module.def("shown_notes", shown_notes);
  module.def("fitted_path", [](const Fitted& fitted, std::size_t unit, const Array& ages) {
    return to_array(fitted_path(fitted, unit, to_vector(ages)));
  });
  module.def("path_reach", [](const Fitted& fitted, const Vector& stresses) {
    const PathReach reach = path_reach(fitted, {stresses});
    return std::pair(reach.share, reach.age);
  });
  module.def("path_residuals", [](const Fitted& fitted) {
    const Vector sorted = released([&] { return path_residuals(fitted); });
    Vector as_given(sorted.size());
    for (std::size_t i = 0; i < sorted.size(); ++i) as_given[readings_of(*fitted.problem)[i].row] = sorted[i];
    return to_array(std::move(as_given));
  });
}

}  // namespace pywb::core::bindings

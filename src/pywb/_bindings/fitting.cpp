#include "bindings.hpp"
#include "fitting/catalogue.hpp"
#include "fitting/conclude.hpp"
#include "fitting/likelihood.hpp"
#include "fitting/membership.hpp"
#include "fitting/mode_options.hpp"

namespace pywb::core::bindings {
namespace {

template <Derivatives (*differentiate)(const Model&, const LifeData&, int)>
py::tuple derivatives_of(const Model& model, const LifeData& data) {
  const Derivatives result = released([&] { return differentiate(model, data, all_workers); });
  return py::make_tuple(result.loglik, to_array(result.score), to_array(result.information));
}

PyObject* key(const char* name) { return PyUnicode_InternFromString(name); }

// A fit as plain values, so that it can be pickled.
py::dict record_of(const Fit& fit) {
  py::list trials;
  for (const Trial& trial : fit.trials)
    trials.append(py::make_tuple(trial.modes, trial.loglik, trial.fewest_failures));
  py::list codes;
  for (const Note& note : fit.notes) {
    const Remark remark = note.remark();
    codes.append(py::make_tuple(remark.code, remark.is_caution));
  }
  const Matrix& cov = fit.covariance;
  // Making these strings again for every fit would take a tenth as long as a small one does.
  static PyObject* const keys[] = {
      key("structure"),     key("names"),  key("values"),      key("se"),        key("free"),
      key("cov"),           key("loglik"), key("criteria"),    key("status"),    key("notes"),
      key("mode_failures"), key("trials"), key("needed_gain"), key("note_codes")};
  const py::tuple values = py::make_tuple(
      tuple_of(fit.model.family().structure()), names_of(fit.model.family()), fit.model.values(), fit.se,
      fit.free, Vector(cov.data(), cov.data() + cov.size() * cov.size()), fit.loglik,
      py::make_tuple(fit.aic(), fit.aicc(), fit.bic(), fit.hqic()), name_of(fit.status), texts_of(fit.notes),
      fit.mode_failures, trials, fit.needed_gain, codes);
  py::dict record;
  for (std::size_t k = 0; k < std::size(keys); ++k) record[py::handle(keys[k])] = values[k];
  return record;
}

// None if a parameter is one of a vector.
py::object by_name(const Fit& fit, const Vector& values) {
  py::dict named;
  for (std::size_t i = 0; i < values.size(); ++i) {
    const std::string& name = fit.model.family().parameters()[i].name;
    if (name.empty() || name.back() == ']') return py::none();
    named[py::str(name)] = values[i];
  }
  return std::move(named);
}

Status status_called(const std::string& name) {
  return name == name_of(Status::converged) ? Status::converged
         : name == name_of(Status::reduced) ? Status::reduced
                                            : Status::bounded;
}

// The fit that a record was made from, as far as inference needs it.
Fitted restored(const ProblemPtr& problem, Model model, const py::dict& record) {
  const Dataset& data = problem->data();
  Fit fit = restored_fit(
      std::move(model), record["free"].cast<std::vector<std::size_t>>(), record["se"].cast<Vector>(),
      status_called(record["status"].cast<std::string>()), record["loglik"].cast<double>(),
      data.rows ? data.rows->units() : double(data.lives->size()), problem->fitter().options.max_shape);
  const Vector covariance = record["cov"].cast<Vector>();
  fit.covariance = Matrix(fit.free.size(), not_a_number);
  if (covariance.size() == fit.covariance.cells().size())
    std::copy(covariance.begin(), covariance.end(), fit.covariance.data());
  if (record.contains("mode_failures")) fit.mode_failures = record["mode_failures"].cast<Vector>();
  // The saved fit of a joint model does not say what was asked for, but it shows what was held.
  ProblemPtr asked = data.lives ? problem->as_fitted(fit) : problem;
  return {std::move(asked), std::move(fit)};
}

}  // namespace

void bind_fitting(py::module_& module) {
  module.def(
      "loglik", [](const Model& model, const LifeData& data) { return loglik(model, data); }, Released());
  module.def("derivatives", derivatives_of<derivatives>);
  module.def("general_derivatives", derivatives_of<general_derivatives>);

  module.def("membership", [](const Model& model, const LifeData& data) {
    const Vector shares = released([&] { return membership(model, data); });
    return Array({data.size(), model.family().structure().parts.size()}, shares.data());
  });

  module.def("model_name", model_name);
  // Making the families now means that no later fork can find one half made.
  py::list models;
  for (const auto& [name, fitter] : named_models()) {
    models.append(py::make_tuple(name, tuple_of(fitter.family->structure()), fitter.by_modes,
                                 fitter.options.modes, py::tuple(py::cast(fitter.options.fixed)),
                                 fitter.by_causes));
  }
  module.attr("named_models") = models;

  module.attr("common_models") = py::tuple(py::cast(common_models()));

  py::class_<Fitted>(module, "Fitted")
      .def("record", [](const Fitted& fitted) { return record_of(fitted.fit); })
      .def("is_converged", [](const Fitted& fitted) { return fitted.fit.status == Status::converged; })
      .def("values", [](const Fitted& fitted) { return by_name(fitted.fit, fitted.fit.model.values()); })
      .def("errors", [](const Fitted& fitted) { return by_name(fitted.fit, fitted.fit.se); })
      .def("model", [](const Fitted& fitted) { return fitted.fit.model; })
      .def("problem", [](const Fitted& fitted) { return HeldProblem{fitted.problem}; })
      .def("life", [](const Fitted& fitted, Vector stresses) {
        return fitted.problem->life(fitted.fit.model, {std::move(stresses)});
      });

  py::class_<HeldProblem>(module, "Problem")
      .def(
          "solve", [](const HeldProblem& held, int workers) { return solve(held.problem, workers); },
          Released())
      .def("parameters",
           [](const HeldProblem& held) { return Kept{held.problem->rough_fit(1).model.shared_family()}; })
      .def("restore", [](const HeldProblem& held, const Model& model, const py::dict& record) {
        return restored(held.problem, model, record);
      });

  py::class_<Fitter>(module, "Fitter")
      .def(py::init([](std::string name, const Kept& kept, bool by_modes, std::size_t modes,
                       std::vector<std::pair<std::string, double>> fixed, Vector start, double max_shape,
                       bool by_causes, int workers) {
        return Fitter{kept.family,
                      {modes, std::move(fixed), std::move(start), max_shape, workers},
                      by_modes,
                      by_causes,
                      std::move(name)};
      }))
      .def_property_readonly("address", address_of<Fitter>)
      .def("settle_modes",
           [](const Fitter& fitter, std::size_t modes, std::vector<std::pair<std::string, double>> fixed,
              std::vector<std::pair<std::string, std::size_t>> lengths) {
             const FitOptions settled =
                 with_mode_options(fitter, {modes, std::move(fixed), std::move(lengths)}).options;
             return py::make_tuple(settled.modes, py::tuple(py::cast(settled.fixed)));
           })
      .def("on",
           [](const Fitter& fitter, std::shared_ptr<LifeData> rows) {
             return HeldProblem{life_problem(fitter, std::move(rows))};
           })
      // The same as on(rows).solve(workers) in one call, since a small fit takes only a few microseconds.
      .def("solve", [](const Fitter& fitter, std::shared_ptr<LifeData> rows, int workers) {
        return released([&] { return solve(life_problem(fitter, std::move(rows)), workers); });
      });
}

}  // namespace pywb::core::bindings

#include "bindings.hpp"
#include "fitting/catalogue.hpp"
#include "fitting/likelihood.hpp"
#include "fitting/membership.hpp"

namespace pywb::core::bindings {
namespace {

template <Derivatives (*differentiate)(const Model&, const LifeData&, int)>
py::tuple derivatives_of(const Model& model, const LifeData& data) {
  const Derivatives result = released([&] { return differentiate(model, data, all_workers); });
  return py::make_tuple(result.loglik, to_array(result.score), to_array(result.information));
}

}  // namespace

py::dict record_of(const Fit& fit) {
  py::list trials;
  for (const Trial& trial : fit.trials)
    trials.append(py::make_tuple(trial.modes, trial.loglik, trial.fewest_failures));
  const Matrix& cov = fit.covariance;
  py::dict record;
  record["structure"] = tuple_of(fit.model.family().structure());
  record["names"] = names_of(fit.model.family());
  record["values"] = fit.model.values();
  record["se"] = fit.se;
  record["free"] = fit.free;
  record["cov"] = Vector(cov.data(), cov.data() + cov.size() * cov.size());
  record["loglik"] = fit.loglik;
  record["criteria"] = py::make_tuple(fit.aic(), fit.aicc(), fit.bic(), fit.hqic());
  record["status"] = name_of(fit.status);
  record["notes"] = fit.notes;
  record["mode_failures"] = fit.mode_failures;
  record["trials"] = trials;
  record["needed_gain"] = fit.needed_gain;
  return record;
}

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

  // As much of a fit as limits and refits need.
  py::class_<Fit>(module, "Fit")
      .def(py::init(
          [](const Model& model, std::vector<std::size_t> free, Vector se, bool bounded, double units) {
            Fit fit(model);
            fit.free = std::move(free);
            fit.se = std::move(se);
            fit.units = units;
            fit.status = bounded ? Status::bounded : Status::converged;
            return fit;
          }));

  py::class_<Fitter>(module, "Fitter")
      .def(py::init([](const Kept& kept, bool by_modes, std::size_t modes,
                       std::vector<std::pair<std::string, double>> fixed, Vector start, double max_shape,
                       int workers, bool by_causes) {
             return Fitter{kept.family,
                           {modes, std::move(fixed), std::move(start), max_shape, workers},
                           by_modes,
                           by_causes};
           }),
           "family"_a, "by_modes"_a, "modes"_a, "fixed"_a, "start"_a, "max_shape"_a, "workers"_a,
           "by_causes"_a = false)
      .def_property_readonly("address", address_of<Fitter>)
      .def("again", refitter)
      .def("fit", [](const Fitter& fitter, const LifeData& data) {
        return record_of(released([&] { return fitter(data); }));
      });
}

}  // namespace pywb::core::bindings

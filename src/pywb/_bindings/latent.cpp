// Batches, and the basis values of strengths that come in them.
#include "bindings.hpp"
#include "fitting/batches.hpp"
#include "inference/allowables/allowables.hpp"
#include "inference/significance.hpp"

namespace pywb::core::bindings {

void bind_latent(py::module_& module) {
  module.def("batch_problem", [](const HeldProblem& within, const Indexes& batch) {
    return HeldProblem{batch_problem(within.problem, {batch.data(), batch.data() + batch.size()})};
  });
  module.def("batch_effects", batch_effects, Released());
  module.def("batch_test", batch_test, Released());
  module.def("edge_test", edge_test);

  py::class_<Allowables>(module, "Allowables")
      .def(py::init(&allowables), Released())
      .def_readonly("estimate", &Allowables::estimate)
      .def_readonly("basis", &Allowables::basis)
      .def_readonly("handbook", &Allowables::handbook)
      .def_readonly("model", &Allowables::model)
      .def_readonly("handbook_method", &Allowables::handbook_method)
      .def_readonly("significance", &Allowables::significance)
      .def_readonly("batch_statistic", &Allowables::batch_statistic)
      .def_readonly("batch_critical", &Allowables::batch_critical)
      .def_readonly("equal_variances", &Allowables::equal_variances)
      .def_readonly("outliers_in_batches", &Allowables::outliers_in_batches)
      .def_readonly("outliers", &Allowables::outliers)
      .def_readonly("notes", &Allowables::notes);
}

}  // namespace pywb::core::bindings

// pywb._core, and the translation of the core's exceptions.
#include "bindings.hpp"
#include "pywb/errors.hpp"

namespace pywb::core::bindings {
namespace {

py::object error_type(const char* name) { return py::module_::import("pywb._errors").attr(name); }

void translate(std::exception_ptr thrown) {
  try {
    std::rethrow_exception(thrown);
  } catch (const DataError& error) {
    const py::object type = error_type("DataError");
    const py::object row = error.row < 0 ? py::object(py::none()) : py::int_(error.row);
    PyErr_SetObject(type.ptr(), type.attr("_at")(row, error.cause).ptr());
  } catch (const NoMaximumError& error) {
    PyErr_SetString(error_type("NoMaximumError").ptr(), error.what());
  } catch (const ConvergenceError& error) {
    PyErr_SetString(error_type("ConvergenceError").ptr(), error.what());
  }
}

}  // namespace

PYBIND11_MODULE(_core, module, py::mod_gil_not_used()) {
  py::register_local_exception_translator(translate);
  bind_numerics(module);
  bind_data(module);
  bind_reading(module);
  bind_models(module);
  bind_poly_weibull(module);
  bind_fitting(module);
  bind_competing_risks(module);
  bind_nonparametric(module);
  bind_inference(module);
  bind_posterior(module);
  bind_significance(module);
  bind_prediction(module);
  bind_warranty(module);
  bind_groups(module);
  bind_group_table(module);
  bind_latent(module);
  bind_several(module);
  bind_degradation(module);
  bind_accelerated(module);
  bind_repairs(module);
  bind_scoring(module);
  bind_planning(module);
  bind_growth(module);
  bind_custom(module);
  bind_multivariate(module);
}

}  // namespace pywb::core::bindings

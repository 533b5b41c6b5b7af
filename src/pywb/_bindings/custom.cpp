// Python functions as parts of a family. The core may call them, and drop them, on any thread.
#include "models/numerical/custom.hpp"

#include "bindings.hpp"

namespace pywb::core::bindings {
namespace {

std::shared_ptr<const py::object> kept_alive(py::object object) {
  return {new py::object(std::move(object)), [](const py::object* held) {
            if (!Py_IsInitialized()) return;
            const py::gil_scoped_acquire hold;
            delete held;
          }};
}

AgeFunction age_function(py::object function) {
  if (function.is_none()) return {};
  return [kept = kept_alive(std::move(function))](const double* t, std::size_t n, const Vector& values,
                                                  double* out) {
    const py::gil_scoped_acquire hold;
    const Array found = (*kept)(Array(static_cast<py::ssize_t>(n), t), values);
    if (size_of(found) != n) throw py::value_error("a function of age gave the wrong number of values.");
    std::copy_n(found.data(), n, out);
  };
}

}  // namespace

void bind_custom(py::module_& module) {
  module.def("custom_family",
             [](py::object cumhazard, py::object hazard,
                const std::vector<std::tuple<std::string, double, double>>& parameters, py::object source) {
               Recipe recipe{age_function(std::move(cumhazard)),
                             age_function(std::move(hazard)),
                             {},
                             kept_alive(std::move(source))};
               for (const auto& [name, low, high] : parameters)
                 recipe.parameters.push_back({name, low, high});
               return Kept{custom(std::move(recipe))};
             });
}

}  // namespace pywb::core::bindings

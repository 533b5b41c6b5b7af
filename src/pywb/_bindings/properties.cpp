#include "bindings.hpp"
#include "models/properties/moments.hpp"

namespace pywb::bindings {

void bind_properties(py::module_&, py::class_<Model>& model_class) {
  model_class.def("moment", moment, Released())
      .def("moment_by_quadrature", moment_by_quadrature, Released())
      .def("variance", variance, Released())
      .def("standard_deviation", standard_deviation, Released())
      .def("skewness", skewness, Released())
      .def("kurtosis", kurtosis, Released());
}

}  // namespace pywb::bindings

#include "models/properties/properties.hpp"
#include "models/properties/mode.hpp"

#include "bindings.hpp"
#include "models/properties/moments.hpp"

namespace pywb::core::bindings {
namespace {

template <auto property, class... Settings>
Array at_points(const Model& model, const Array& in, Settings... settings) {
  Array out(shape_of(in));
  double* const values = out.mutable_data();
  released([&] { property(model, settings..., in.data(), size_of(in), values); });
  return out;
}

}  // namespace

void bind_properties(py::module_&, py::class_<Model>& model_class) {
  model_class.def("moment", moment, Released())
      .def("moment_by_quadrature", moment_by_quadrature, Released())
      .def("variance", variance, Released())
      .def("standard_deviation", standard_deviation, Released())
      .def("skewness", skewness, Released())
      .def("kurtosis", kurtosis, Released())
      .def("partial_moment", [](const Model& model, double k,
                                const Array& t) { return at_points<partial_moment>(model, t, k); })
      .def("mean_residual_life",
           [](const Model& model, const Array& t) { return at_points<mean_residual_life>(model, t); })
      .def("mgf", [](const Model& model, const Array& s) { return at_points<mgf>(model, s); })
      .def("total_time_on_test",
           [](const Model& model, const Array& p) { return at_points<total_time_on_test>(model, p); })
      .def("mode", mode_of, Released())
      .def("entropy", entropy, Released())
      .def("hazard_shape", hazard_shape, Released())
      .def("hazard_turns", hazard_turns, Released())
      .def("stress_strength", stress_strength, Released());
}

}  // namespace pywb::core::bindings

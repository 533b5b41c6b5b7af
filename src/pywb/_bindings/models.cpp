#include "bindings.hpp"
#include "models/families/weibull.hpp"
#include "models/poly_weibull/poly_weibull.hpp"
#include "models/properties/moments.hpp"

namespace pywb::bindings {

void bind_models(py::module_& module) {
  py::class_<Model>(module, "Model")
      .def_property_readonly("family", [](const Model& model) { return model.family().name(); })
      .def_property_readonly("values", &Model::values)
      .def_property_readonly("names", names_of)
      .def_property_readonly("address",
                             [](const Model& model) { return reinterpret_cast<std::uintptr_t>(&model); })
      .def("support",
           [](const Model& model) { return std::pair(model.support().lower, model.support().upper); })
      .def("evaluate",
           [](const Model& model, int function, const Array& in) {
             Array out(shape_of(in));
             double* const values = out.mutable_data();
             const Working working;
             model.evaluate(static_cast<Function>(function), in.data(), size_of(in), values);
             return out;
           })
      .def("sample",
           [](const Model& model, Array draws) {
             double* const values = draws.mutable_data();
             const Working working;
             model.sample(values, size_of(draws));
           })
      .def("moment", moment, Released())
      .def("moment_by_quadrature", moment_by_quadrature, Released())
      .def("variance", variance, Released())
      .def("standard_deviation", standard_deviation, Released())
      .def("skewness", skewness, Released())
      .def("kurtosis", kurtosis, Released());

  module.def("model", [](const std::string& name, const Vector& values) {
    if (name == "PolyWeibull") return Model(poly_weibull(values.size() / 2), values);
    return Model(name == "Exponential" ? exponential()
                 : values.size() == 3  ? weibull_3p()
                                       : weibull(),
                 values);
  });
}

}  // namespace pywb::bindings

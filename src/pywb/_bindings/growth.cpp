#include "inference/growth.hpp"

#include "bindings.hpp"

namespace pywb::core::bindings {

void bind_growth(py::module_& module) {
  py::class_<GrowthTest>(module, "GrowthTest")
      .def(py::init([](const Array& times, double end) { return GrowthTest(to_vector(times), end); }))
      .def_property_readonly("end", &GrowthTest::end)
      .def_property_readonly("shape", &GrowthTest::shape)
      .def_property_readonly("unbiased_shape", &GrowthTest::unbiased_shape)
      .def_property_readonly("rate", &GrowthTest::rate)
      .def_property_readonly("mtbf", &GrowthTest::mtbf)
      .def_property_readonly("loglik", &GrowthTest::loglik)
      .def("shape_limit", &GrowthTest::shape_limit)
      .def("mtbf_limit", &GrowthTest::mtbf_limit, Released())
      .def("discrepancy", &GrowthTest::discrepancy, Released())
      .def("exceedances", &GrowthTest::exceedances, Released())
      .def("duane", [](const GrowthTest& test) {
        const GrowthTest::Line line = released([&] { return test.duane(); });
        return std::tuple(line.slope, line.intercept, line.r_squared);
      });
}

}  // namespace pywb::core::bindings

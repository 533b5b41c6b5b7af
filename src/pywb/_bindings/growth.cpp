#include "inference/growth_periods.hpp"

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

  py::class_<CountedGrowth>(module, "CountedGrowth")
      .def(py::init<Vector, Vector>(), Released())
      .def_property_readonly("end", &CountedGrowth::end)
      .def_property_readonly("shape", &CountedGrowth::shape)
      .def_property_readonly("rate", &CountedGrowth::rate)
      .def_property_readonly("mtbf", &CountedGrowth::mtbf)
      .def_property_readonly("loglik", &CountedGrowth::loglik)
      .def("shape_limit", &CountedGrowth::shape_limit, Released())
      .def("mtbf_limit", &CountedGrowth::mtbf_limit, Released())
      .def("test_of_fit", &CountedGrowth::test_of_fit)
      .def("duane", [](const CountedGrowth& test) {
        const GrowthTest::Line line = test.duane();
        return std::tuple(line.slope, line.intercept, line.r_squared);
      });

  py::class_<GrowthPlan>(module, "GrowthPlan")
      .def(py::init<double, double, double>())
      .def("mtbf_at", py::vectorize(&GrowthPlan::mtbf_at))
      .def("failures_by", py::vectorize(&GrowthPlan::failures_by));
}

}  // namespace pywb::core::bindings

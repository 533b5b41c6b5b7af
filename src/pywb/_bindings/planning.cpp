// Plans of tests.

#include "bindings.hpp"
#include "inference/planning/censored_plan.hpp"
#include "inference/planning/complete_plan.hpp"
#include "inference/planning/demonstration.hpp"
#include "inference/planning/sample_size.hpp"
#include "replicated.hpp"

namespace pywb::core::bindings {

void bind_planning(py::module_& module) {
  py::class_<Demonstration>(module, "Demonstration")
      .def(py::init<double, double, double, double, double>())
      .def("units", &Demonstration::units, Released())
      .def("duration", &Demonstration::duration, Released());
  py::class_<Precision>(module, "Precision")
      .def(py::init(
          [](const Model& life, double end, double quantile, double factor, double level, LimitSide side) {
            return Precision{life, end, quantile, factor, deviates_for(level, side)};
          }))
      .def("wald_units", wald_sample_size)
      .def("calibrated_units", calibrated_sample_size, Released())
      .def("chance", chance_of_precision, Released());

  py::class_<PlannedTest>(module, "PlannedTest")
      .def(py::init<Stress, bool, double, double, double, double, double, double, double, double>())
      .def("life_at", life_at)
      .def("complete_plans",
           [](const PlannedTest& test, double low) {
             const CompletePlans found = released([&] { return complete_plans(test, low); });
             return py::make_tuple(to_array(found.levels), found.units, to_array(found.variance),
                                   to_array(found.time_on_test), to_array(found.duration), found.share,
                                   to_array(found.distances));
           })
      .def("best",
           [](const PlannedTest& test, double middle_share) {
             const Allocation plan = released([&] { return best_allocation(test, middle_share); });
             return py::make_tuple(to_array(plan.levels), to_array(plan.units),
                                   to_array(plan.expected_failures), to_array(plan.chance_of_none), plan.se);
           })
      .def("simulate",
           [](const PlannedTest& test, const Vector& levels, const Vector& units, const Span& span) {
             return replicated(span,
                               [&](const Batch& batch) { return simulate_plan(test, levels, units, batch); });
           });
}

}  // namespace pywb::core::bindings

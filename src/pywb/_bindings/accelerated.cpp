#include "inference/accelerated.hpp"

#include "bindings.hpp"

namespace pywb::core::bindings {
namespace {

// A Stress's fields, and its values.
using Given = std::tuple<std::string, int, double, double, bool, double, Array>;

StressTest make_test(const Kept& kept, const LifeData& data, const std::vector<std::vector<Given>>& modes,
                     Vector steps, bool by_causes) {
  const Working working;
  check_steps(steps);
  std::vector<Design> designs;
  for (const std::vector<Given>& mode : modes) {
    if (mode.size() > max_stresses)
      throw std::invalid_argument("the laws have " + std::to_string(mode.size()) +
                                  " coefficients, but the most is 128.");
    Design& design = designs.emplace_back();
    for (const auto& [name, law, zero, degree, stepped, fixed, values] : mode)
      design.emplace_back(Stress{name, static_cast<Law>(law), zero, degree, stepped, fixed}, values.data(),
                          size_of(values), data, steps);
  }
  return {kept.family, data, std::move(designs), std::move(steps), by_causes};
}

}  // namespace

void bind_accelerated(py::module_& module) {
  py::class_<Stress>(module, "Stress")
      .def(py::init([](std::string name, int law, double zero, double degree) {
        return Stress{std::move(name), static_cast<Law>(law), zero, degree};
      }))
      .def("coded", &Stress::coded)
      .def("decoded", &Stress::decoded);

  py::class_<StressFit>(module, "StressFit")
      .def(py::init([](Vector values, Vector se, std::vector<std::size_t> free) {
        return StressFit{std::move(values), std::move(se), std::move(free), Matrix(), 0};
      }));

  py::class_<StressTest>(module, "StressTest")
      .def(py::init(&make_test), py::keep_alive<1, 3>())
      .def_property_readonly("names",
                             [](const StressTest& test) {
                               std::vector<std::string> names;
                               for (const Parameter& parameter : test.family->parameters())
                                 names.push_back(parameter.name);
                               return names;
                             })
      .def("scale_place", &StressTest::scale_place)
      .def("fit",
           [](const StressTest& test, std::vector<std::pair<std::string, double>> fixed, Vector start,
              int workers) {
             const StressFit fit = released([&] {
               return fit_accelerated(test, {0, std::move(fixed), std::move(start), infinity, workers});
             });
             const Criteria c = criteria(fit.loglik, fit.free.size(), test.data.units());
             return py::make_tuple(fit.values, fit.se, fit.free, fit.covariance.cells(), fit.loglik,
                                   py::make_tuple(c.aic, c.aicc, c.bic, c.hqic), name_of(fit.status),
                                   fit.notes);
           })
      .def("values_at", values_at)
      .def("parameter_limits",
           [](const StressTest& test, const StressFit& fit, const LimitOptions& options) {
             return to_array(released([&] { return parameter_limits(test, fit, options); }));
           })
      .def("limits",
           [](const StressTest& test, const StressFit& fit, const Vector& stresses, int quantity,
              const Array& at, const LimitOptions& options) {
             const Vector points = to_vector(at);
             return to_array(released([&] {
               return limits_at_stress(test, fit, stresses, static_cast<Quantity>(quantity), points, options);
             }));
           })
      .def("ratio_limits", [](const StressTest& test, const StressFit& fit, std::size_t mode,
                              const Vector& stresses, const Vector& use, bool of_hazards,
                              const LimitOptions& options) {
        return to_array(std::vector{
            released([&] { return ratio_limits(test, fit, mode, stresses, use, of_hazards, options); })});
      });
}

}  // namespace pywb::core::bindings

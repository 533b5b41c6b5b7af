// Regressions on stresses.

#include "bindings.hpp"

namespace pywb::core::bindings {
namespace {

// A Stress's fields, and its values.
using Given = std::tuple<std::string, int, double, double, bool, double, Array>;

HeldProblem make_regression(const Fitter& fitter, std::shared_ptr<LifeData> rows,
                            const std::vector<std::vector<Given>>& modes, Vector steps) {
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
                          size_of(values), *rows, steps);
  }
  return {regression_problem(fitter, std::move(rows), {std::move(designs), std::move(steps)})};
}

}  // namespace

void bind_accelerated(py::module_& module) {
  py::class_<Stress>(module, "Stress")
      .def(py::init([](std::string name, int law, double zero, double degree) {
        return Stress{std::move(name), static_cast<Law>(law), zero, degree};
      }))
      .def("coded", &Stress::coded)
      .def("decoded", &Stress::decoded);

  module.def("regression_problem", make_regression);
  module.def("regression_parameters",
             [](const HeldProblem& held) { return Kept{regression_parameters(*held.problem)}; });
  module.def("log_ratio",
             [](const Fitted& fitted, std::size_t mode, const Vector& stresses, const Vector& use,
                bool of_hazards) { return log_ratio_of(*fitted.problem, mode, stresses, use, of_hazards); });
}

}  // namespace pywb::core::bindings

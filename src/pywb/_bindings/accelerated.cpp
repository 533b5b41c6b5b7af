// Regressions on stresses.

#include "bindings.hpp"
#include "inference/regression_checks.hpp"
#include "replicated.hpp"

namespace pywb::core::bindings {
namespace {

// A Stress's fields, and its values.
using Given = std::tuple<std::string, int, double, double, bool, double, int, Array>;

HeldProblem make_regression(const Fitter& fitter, std::shared_ptr<LifeData> rows,
                            const std::vector<std::vector<Given>>& modes, Vector starts, Vector profiles) {
  const Working working;
  if (!profiles.empty() && profiles.size() != rows->size())
    throw std::invalid_argument("each row needs a profile.");
  Steps steps(std::move(starts), std::move(profiles));
  std::vector<Design> designs;
  for (const std::vector<Given>& mode : modes) {
    if (mode.size() > max_stresses)
      throw std::invalid_argument("the laws have " + std::to_string(mode.size()) +
                                  " coefficients, but the most is 128.");
    Design& design = designs.emplace_back();
    for (const auto& [name, law, zero, degree, stepped, fixed, target, values] : mode)
      design.emplace_back(
          Stress{name, static_cast<Law>(law), zero, degree, stepped, fixed, static_cast<ActsOn>(target)},
          values.data(), size_of(values), *rows, steps);
  }
  return {regression_problem(fitter, std::move(rows), {std::move(designs), std::move(steps)})};
}

// The same model as another at constant stress, fitted to other rows with these columns.
Fitted solve_alike(const HeldProblem& like, std::shared_ptr<LifeData> rows, const std::vector<Array>& columns,
                   int workers) {
  const Working working;
  const Design& known = like.problem->regressors()->designs.at(0);
  Regressors regressors{std::vector<Design>(1), {}};
  regressors.designs[0].reserve(known.size());
  for (std::size_t k = 0; k < known.size(); ++k) {
    regressors.designs[0].emplace_back(known[k].stress, columns.at(k).data(), size_of(columns[k]), *rows,
                                       regressors.steps);
  }
  return solve(regression_like(*like.problem, std::move(rows), std::move(regressors)), workers);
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
  module.def("solve_alike", solve_alike);
  // It keeps one row, since a problem cannot have none.
  module.def("without_rows", [](const HeldProblem& held) {
    const std::size_t first = 0;
    Dataset one{std::make_shared<LifeData>(held.problem->data().rows->subset(&first, 1))};
    one.origin = {first};
    return HeldProblem{held.problem->on(std::move(one))};
  });
  module.def("regression_parameters",
             [](const HeldProblem& held) { return Kept{regression_parameters(*held.problem)}; });
  module.def(
      "term_test",
      [](const Fitted& fitted, const std::vector<std::size_t>& places, const std::string& name,
         const Span& span) { return term_test(fitted, places, name, batch_of(span)); },
      Released());
  module.def(
      "law_test", [](const Fitted& fitted, const Span& span) { return law_test(fitted, batch_of(span)); },
      Released());
  module.def("residuals", [](const Fitted& fitted) {
    const Residuals found = released([&] { return residuals(fitted); });
    return py::make_tuple(to_array(found.values), to_array(found.lower), to_array(found.upper));
  });
  module.def("log_ratio",
             [](const Fitted& fitted, std::size_t mode, const Vector& stresses, const Vector& use,
                bool of_hazards) { return log_ratio_of(*fitted.problem, mode, stresses, use, of_hazards); });
}

}  // namespace pywb::core::bindings

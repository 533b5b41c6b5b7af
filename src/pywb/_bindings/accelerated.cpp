// Regressions on stresses.

#include "bindings.hpp"
#include "fitting/covariates.hpp"
#include "inference/regression_checks.hpp"
#include "replicated.hpp"

namespace pywb::core::bindings {
namespace {

using Term = CovariateCoding::Term;
using Laws = std::vector<std::pair<std::size_t, int>>;
// A covariate's name, whether it is stepped, and its levels.
using Described = std::tuple<std::string, bool, std::vector<std::string>>;

Formula::Laws laws_of(const Laws& given) {
  Formula::Laws laws;
  for (const auto& [covariate, law] : given) laws.emplace_back(covariate, static_cast<CovariateLaw>(law));
  return laws;
}

CovariateCoding make_coding(const std::vector<Described>& covariates, const std::vector<Laws>& modes,
                            std::vector<std::vector<std::size_t>> interactions, const Laws& shape,
                            double zero, double degree, std::optional<std::pair<std::size_t, double>> rated,
                            bool is_regression) {
  Formula formula{{}, {}, std::move(interactions), laws_of(shape), zero, degree, rated, is_regression};
  for (const auto& [name, is_stepped, levels] : covariates)
    formula.covariates.push_back({name, is_stepped, levels});
  for (const Laws& laws : modes) formula.modes.push_back(laws_of(laws));
  return CovariateCoding(std::move(formula));
}

std::vector<Column> columns_of(const std::vector<Array>& arrays) {
  std::vector<Column> columns;
  for (const Array& array : arrays) columns.push_back({array.data(), size_of(array)});
  return columns;
}

HeldProblem make_regression(const CovariateCoding& coding, const Fitter& fitter,
                            std::shared_ptr<LifeData> rows, const std::vector<Array>& columns, Vector starts,
                            Vector profiles) {
  const Working working;
  if (!profiles.empty() && profiles.size() != rows->size())
    throw std::invalid_argument("each row needs a profile.");
  Regressors regressors =
      coding.regressors(columns_of(columns), *rows, {std::move(starts), std::move(profiles)});
  return {regression_problem(fitter, std::move(rows), std::move(regressors))};
}

// In the order of Python's Term.
py::list plain_terms(const CovariateCoding& coding) {
  py::list all;
  for (const Term& term : coding.terms()) {
    py::list covariates;
    for (const CovariateCoding::Factor& factor : term.factors)
      covariates.append(coding.name_of(factor.covariate));
    all.append(py::make_tuple(term.stress.name, term.effect, term.mode, py::tuple(covariates),
                              term.stress.fixed, term.is_offset, term.stress.target == ActsOn::shape));
  }
  return all;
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
        return Stress{std::move(name), function_of(static_cast<CovariateLaw>(law)), zero, degree};
      }))
      .def("coded", &Stress::coded)
      .def("decoded", &Stress::decoded);

  using Change = CovariateCoding::Change;
  py::class_<Change>(module, "Change")
      .def_readonly("term", &Change::term)
      .def_readonly("words", &Change::words)
      .def("ratio", &Change::ratio);
  py::class_<CovariateCoding>(module, "CovariateCoding")
      .def(py::init(&make_coding))
      .def("hold", &CovariateCoding::hold)
      .def("terms", plain_terms)
      .def("problem", make_regression)
      .def("stresses",
           [](const CovariateCoding& coding, const Vector& at) { return coding.condition(at).stresses; })
      .def("places_of", &CovariateCoding::places_of)
      .def("changes", [](const CovariateCoding& coding, const std::vector<Array>& columns) {
        return coding.changes(columns_of(columns));
      });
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

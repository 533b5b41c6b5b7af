// Tests and rankings.
#include "inference/significance.hpp"

#include "bindings.hpp"
#include "inference/common_shape.hpp"
#include "inference/comparison.hpp"
#include "inference/edf_statistics.hpp"
#include "replicated.hpp"

namespace pywb::core::bindings {
namespace {

std::vector<const Fit*> fits_in(const std::vector<const Fitted*>& all) {
  std::vector<const Fit*> fits;
  for (const Fitted* fitted : all) fits.push_back(&fitted->fit);
  return fits;
}

}  // namespace

void bind_significance(py::module_& module) {
  py::enum_<TestMethod>(module, "TestMethod")
      .value("automatic", TestMethod::automatic)
      .value("chi_squared", TestMethod::chi_squared)
      .value("bootstrap", TestMethod::bootstrap);
  py::class_<TestResult>(module, "TestResult")
      .def_readonly("name", &TestResult::name)
      .def_readonly("statistic", &TestResult::statistic)
      .def_readonly("pvalue", &TestResult::pvalue)
      .def_readonly("notes", &TestResult::notes)
      .def_readonly("is_doubtful", &TestResult::is_doubtful)
      .def_readonly("outcomes", &TestResult::outcomes);

  module.def("goodness_of_fit", [](const Fitted& fitted, const py::function& replicate) {
    return released([&] { return goodness_of_fit(fitted, replicator_of(replicate)); });
  });
  module.def(
      "corrected_statistics",
      [](const Fitted& fitted) {
        const CorrectedStatistics found =
            corrected_statistics(*fitted.problem->row_lives(fitted.fit.model), *fitted.problem->data().rows);
        return std::pair(found.w_star, found.a_star);
      },
      Released());
  module.def(
      "kolmogorov_smirnov",
      [](const Fitted& fitted) {
        return edf_statistics(*fitted.problem->row_lives(fitted.fit.model), *fitted.problem->data().rows)
            .kolmogorov_smirnov;
      },
      Released());
  module.def("likelihood_ratio", [](const Fitted& simpler, const Fitted& fuller, TestMethod method,
                                    const py::function& replicate) {
    return released([&] { return likelihood_ratio(simpler, fuller, method, replicator_of(replicate)); });
  });
  module.def("another_mode", [](const Fitted& fitted, const py::function& replicate) {
    return released([&] { return another_mode(fitted, replicator_of(replicate)); });
  });
  module.def("common_shape", [](const Fitted& fitted) { return common_shape(*fitted.problem); }, Released());

  module.def("null_edf_statistics", [](const Fitted& fitted, const Span& span) {
    return replicated(span, [&](const Batch& batch) { return null_edf_statistics(fitted, batch); });
  });
  // Without a fuller fit, the fuller model has one more mode.
  module.def("null_likelihood_ratios", [](const Fitted& simpler, const Fitted* fuller, const Span& span) {
    const ProblemPtr problem = fuller ? fuller->problem : with_another_mode(simpler);
    return replicated(span,
                      [&](const Batch& batch) { return null_likelihood_ratios(simpler, *problem, batch); });
  });

  py::enum_<Criterion>(module, "Criterion")
      .value("aic", Criterion::aic)
      .value("aicc", Criterion::aicc)
      .value("bic", Criterion::bic)
      .value("hqic", Criterion::hqic);
  py::class_<Standing>(module, "Standing")
      .def_readonly("difference", &Standing::difference)
      .def_readonly("weight", &Standing::weight)
      .def_readonly("repeats", &Standing::repeats);
  module.def("require_rankable", require_rankable);
  module.def("attempt_all",
             [](const std::vector<Fitter>& fitters, std::shared_ptr<LifeData> rows, int workers) {
               py::list results;
               for (Attempt& one : released([&] { return attempt_all(fitters, rows, workers); }))
                 results.append(one.fitted ? py::cast(std::move(*one.fitted)) : py::cast(one.reason));
               return results;
             });
  module.def("ranked_order", [](const std::vector<const Fitted*>& all, Criterion criterion) {
    return ranked_order(fits_in(all), criterion);
  });
  module.def("standings", [](const std::vector<const Fitted*>& all, Criterion criterion) {
    return released([&] { return standings(fits_in(all), criterion); });
  });
}

}  // namespace pywb::core::bindings

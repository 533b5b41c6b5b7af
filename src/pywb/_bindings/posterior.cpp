// Posteriors: sampling them, asking them about a life, and restoring them.
#include "bindings.hpp"
#include "inference/effectiveness.hpp"
#include "inference/posterior/answers.hpp"
#include "inference/posterior/chains.hpp"
#include "replicated.hpp"

namespace pywb::core::bindings {
namespace {

// A row for each draw, which ends in NaN if the draw has fewer modes than some other.
Array draws_table(const Posterior& posterior) {
  const std::vector<Model>& models = posterior.draws.models;
  std::size_t width = 0;
  for (const Model& model : models) width = std::max(width, model.values().size());
  Vector cells(models.size() * width, not_a_number);
  for (std::size_t k = 0; k < models.size(); ++k)
    std::copy(models[k].values().begin(), models[k].values().end(), &cells[k * width]);
  return Array({models.size(), width}, cells.data());
}

// `families` has that of each number of modes, or just the one.
Posterior restored_posterior(const HeldProblem& held, const std::vector<Kept>& families, const Array& table) {
  if (table.ndim() != 2 || table.size() == 0) throw std::invalid_argument("the draws are not a table");
  Posterior posterior{held.problem};
  const auto width = std::size_t(table.shape(1));
  for (const double* row = table.data(); row < table.data() + table.size(); row += width) {
    const Vector values(row, std::find_if(row, row + width, [](double value) { return std::isnan(value); }));
    const auto kept = std::find_if(families.begin(), families.end(),
                                   [&](const Kept& k) { return k.family->size() == values.size(); });
    if (kept == families.end()) throw std::invalid_argument("a draw has the wrong number of parameters");
    posterior.draws.models.emplace_back(kept->family, values);
  }
  posterior.draws.weights.assign(posterior.draws.models.size(), 1);
  return posterior;
}

}  // namespace

void bind_posterior(py::module_& module) {
  module.attr("chain_count") = chain_count;
  module.attr("prior_step") = prior_step;
  py::class_<PriorInUse>(module, "PriorInUse")
      .def_readonly("name", &PriorInUse::name)
      .def_readonly("text", &PriorInUse::text)
      .def_readonly("is_default", &PriorInUse::is_default)
      .def_readonly("quantiles", &PriorInUse::quantiles);

  py::class_<Posterior>(module, "Posterior")
      .def(py::init(&restored_posterior))
      .def_readonly("mode_prior", &Posterior::mode_prior)
      .def_readonly("mode_probabilities", &Posterior::mode_probabilities)
      .def_readonly("priors", &Posterior::priors)
      .def_readonly("rhat", &Posterior::rhat)
      .def_readonly("ess", &Posterior::ess)
      .def_readonly("warnings", &Posterior::warnings)
      .def_readonly("remarks", &Posterior::remarks)
      .def("table", draws_table)
      .def(
          "intervals",
          [](const Posterior& posterior, const LimitRequest& request) {
            return credible_intervals(posterior, request);
          },
          Released())
      .def(
          "assess",
          [](const Posterior& posterior, Vector stresses, const std::vector<Vector>& remaining, double target,
             double quantile, double level) {
            return credible_intervals(
                posterior, request_for({target, quantile}, {std::move(stresses)}, level, {}), remaining);
          },
          Released())
      .def("values",
           [](const Posterior& posterior, const LimitRequest& request) {
             return to_array(released([&] {
               Vector all;
               for (const Model& model : posterior.draws.models)
                 all.push_back(values_of(*posterior.problem, model, request).at(0));
               return all;
             }));
           })
      .def(
          "predictive_start",
          [](const Posterior& posterior, Vector stresses) {
            return predictive_start(posterior, {std::move(stresses)});
          },
          Released())
      .def("predictive", [](const Posterior& posterior, const Vector& stresses,
                            const std::vector<Vector>& remaining, const Array& ages) {
        const Vector given = to_vector(ages);
        return to_array(
            released([&] { return predictive_cumulative(posterior, stresses, remaining, given); }));
      });

  module.def("parameters_of", [](const HeldProblem& held, std::size_t modes) {
    return Kept{held.problem->rough_fit(modes).model.shared_family()};
  });
  module.def("sample_posterior",
             [](const HeldProblem& held, std::vector<std::pair<std::string, Model>> priors,
                std::optional<std::pair<double, Model>> of_life, Vector mode_weights, std::size_t draws,
                std::uint64_t seed, int workers, const py::function& in_batches) {
               Priors given{std::move(priors)};
               if (of_life) given.of_life = {of_life->first, of_life->second};
               return released([&] {
                 return sample_posterior(held.problem, given, {draws, seed, mode_weights, workers},
                                         batcher_of(in_batches));
               });
             });
}

}  // namespace pywb::core::bindings

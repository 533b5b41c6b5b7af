#include "fitting/batches.hpp"

#include <set>

#include "api/access.hpp"
#include "fitting/catalogue.hpp"
#include "inference/allowables/allowables.hpp"

namespace pywb {

BatchFit fit_batches(const LifeData& data, const std::vector<std::string>& batch, const std::string& model,
                     const FitOptions& options) {
  arguments::Labels labels("batch", batch, data.size());
  const core::ProblemPtr within =
      core::life_problem(Access::fitter(core::named_model(model), data, options), Access::shared_rows(data));
  const core::Fitted fitted = core::solve(core::batch_problem(within, labels.places), options.workers);
  core::Vector units(labels.names.size());
  for (std::size_t i = 0; i < data.size(); ++i) units[labels.places[i]] += Access::rows(data)[i].count;
  Access::EstimatesState state{{{fitted}}, core::texts_of(fitted.fit.notes)};
  for (std::size_t k = 0; k < units.size(); ++k) {
    if (units[k] > 0) state.labels.push_back(labels.names[k]);
  }
  return {Access::wrap(std::move(state))};
}

Life BatchFit::life() const { return Access::life(Access::source<Estimates>(*this)); }

Significance BatchFit::test() const { return Access::wrap(core::batch_test(Access::state(*this).fitted())); }

std::vector<BatchEffect> BatchFit::effects() const {
  const Access::EstimatesState& state = Access::state(*this);
  std::vector<BatchEffect> all;
  for (const auto& [shift, se] : core::batch_effects(state.fitted()))
    all.push_back({state.labels.at(all.size()), shift, se});
  return all;
}

Allowables allowables(const std::vector<double>& strengths, const std::vector<std::string>& batch,
                      const std::string& model) {
  const LifeData checked(strengths);
  const arguments::Labels labels("batch", batch.empty() ? std::vector<std::string>(strengths.size()) : batch,
                                 strengths.size());
  core::Batches batches(labels.names.size());
  std::vector<std::vector<std::size_t>> rows(batches.size());
  for (std::size_t i = 0; i < strengths.size(); ++i) {
    batches[labels.places[i]].push_back(strengths[i]);
    rows[labels.places[i]].push_back(i);
  }
  const core::Allowables found = core::allowables(batches, model);
  std::vector<std::size_t> in_order;
  for (const auto& own : rows) in_order.insert(in_order.end(), own.begin(), own.end());
  std::set<std::size_t> outliers;
  for (const auto* places : {&found.outliers, &found.outliers_in_batches}) {
    for (std::size_t place : *places) outliers.insert(in_order[place]);
  }
  return {found.basis[0],
          found.basis[1],
          found.handbook[0],
          found.handbook[1],
          found.model,
          found.handbook_method,
          {outliers.begin(), outliers.end()},
          core::texts_of(found.notes)};
}

}  // namespace pywb

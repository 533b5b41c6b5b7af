#include <numeric>

#include "api/access.hpp"
#include "fitting/catalogue.hpp"
#include "inference/comparison.hpp"
#include "inference/edf_statistics.hpp"
#include "inference/effectiveness.hpp"
#include "inference/significance.hpp"
#include "models/properties/decomposition.hpp"
#include "numerics/text.hpp"

namespace pywb {
namespace {

core::Requirement checked(const Requirement& requirement) {
  return {arguments::positive("target", requirement.target),
          arguments::share("quantile", requirement.quantile)};
}

std::vector<std::size_t> modes_to_fix(const core::Model& life, const Requirement& requirement) {
  if (!requirement.modes.empty()) return requirement.modes;
  std::vector<std::size_t> all(core::competing_modes(life).size());
  std::iota(all.begin(), all.end(), 0);
  return all;
}

}  // namespace

GoodnessOfFit gof(const Fit& fit, const SimulationOptions& options) {
  const core::Fitted& fitted = Access::fitted(fit);
  const core::Batch batch = Access::batch(options);
  const auto tests = core::goodness_of_fit(fitted, [&] { return core::null_edf_statistics(fitted, batch); });
  const core::CorrectedStatistics stars =
      core::corrected_statistics(*fitted.problem->row_lives(fitted.fit.model), *fitted.problem->data().rows);
  return {Access::wrap(tests[0]), Access::wrap(tests[1]), Access::wrap(tests[2]), stars.w_star, stars.a_star};
}

Significance likelihood_ratio(const Fit& simpler, const Fit& fuller, TestMethod method,
                              const SimulationOptions& options) {
  const core::Fitted &inner = Access::fitted(simpler), &outer = Access::fitted(fuller);
  const core::Batch batch = Access::batch(options);
  const auto replicator = [&] { return core::null_likelihood_ratios(inner, *outer.problem, batch); };
  return Access::wrap(
      core::likelihood_ratio(inner, outer, static_cast<core::TestMethod>(method), replicator));
}

Significance another_mode(const Fit& fit, const SimulationOptions& options) {
  const core::Fitted& fitted = Access::fitted(fit);
  const core::Batch batch = Access::batch(options);
  const auto replicator = [&] {
    return core::null_likelihood_ratios(fitted, *core::with_another_mode(fitted), batch);
  };
  return Access::wrap(core::another_mode(fitted, replicator));
}

Comparison compare(const LifeData& data, const std::vector<std::string>& models, Criterion criterion,
                   int workers) {
  std::vector<core::Fitter> fitters;
  for (const std::string& name : models.empty() ? core::common_models() : models)
    fitters.push_back(core::named_model(name));
  core::require_rankable(fitters);
  const std::vector<core::Attempt> attempts = core::attempt_all(fitters, Access::shared_rows(data), workers);
  Comparison comparison;
  std::vector<const core::Fitted*> found;
  std::vector<const core::Fit*> fits, in_order;
  for (std::size_t k = 0; k < attempts.size(); ++k) {
    if (attempts[k].fitted) {
      found.push_back(&*attempts[k].fitted);
      fits.push_back(&found.back()->fit);
    } else {
      comparison.failed.push_back({fitters[k].name, attempts[k].reason});
    }
  }
  const auto by = static_cast<core::Criterion>(criterion);
  const std::vector<std::size_t> order = core::ranked_order(fits, by);
  for (std::size_t k : order) in_order.push_back(fits[k]);
  const std::vector<core::Standing> standings = core::standings(in_order, by);
  for (std::size_t rank = 0; rank < order.size(); ++rank) {
    const core::Fitted& fitted = *found[order[rank]];
    comparison.ranked.push_back({fitted.problem->fitter().name, Access::wrap(fitted),
                                 standings[rank].difference, standings[rank].weight});
  }
  return comparison;
}

double required_effectiveness(const Distribution& life, const Requirement& requirement) {
  const core::Model& model = Access::model(life);
  return core::required_effectiveness(model, modes_to_fix(model, requirement), checked(requirement));
}

double required_effectiveness(const Fit& fit, const Requirement& requirement, double level) {
  const core::Fitted& fitted = Access::fitted(fit);
  return core::required_effectiveness(fitted, {}, modes_to_fix(fitted.fit.model, requirement),
                                      checked(requirement), level, core::LimitMethod::profile);
}

}  // namespace pywb

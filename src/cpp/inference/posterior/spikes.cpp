#include "inference/posterior/spikes.hpp"

#include <algorithm>

#include "data/causes.hpp"
#include "data/ties.hpp"
#include "numerics/text.hpp"

namespace pywb::core {
namespace {

// Ages that differ by less than this share are tied for any shape that a search allows.
double closeness_for(const Fit* estimate) {
  constexpr double rounding_error = 1e-12;
  if (!estimate || !estimate->is_maximum() || estimate->model.family().weibull_modes() == 0)
    return rounding_error;
  const Vector& values = estimate->model.values();
  const double steepest =
      *std::max_element(values.begin(), values.begin() + std::ptrdiff_t(values.size() / 2));
  return 1 / (shape_range * std::max(steepest, 1.0));
}

// Whether no failure up to that age is known to be from some one of the causes.
bool has_unanchored_cause(const LifeData& data, double age) {
  const Causes all = all_causes(data.causes());
  Causes anchored = 0;
  for (std::size_t i = 0; i < data.size(); ++i) {
    const Causes named = candidates_of(data, i, all);
    if (data[i].count > 0 && data[i].upper <= age && is_single(named)) anchored |= named;
  }
  return anchored != all;
}

bool has_prior_on_shape(const Family& family, const Priors& priors) {
  return std::any_of(family.parameters().begin(), family.parameters().end(), [&](const Parameter& one) {
    return (one.role == Role::shape || one.role == Role::spread) && priors.find(one.name);
  });
}

// A single mode can close on the tie only if there is no other failure to explain.
bool can_make_spike(const Problem& problem, const OldestTie& tie, const Priors& priors) {
  const Fitter& fitter = problem.fitter();
  const LifeData& data = *problem.data().rows;
  if (fitter.by_causes) return has_unanchored_cause(data, tie.from);
  const Family& family = *fitter.family;
  // With four parameters, two can serve a steep part of the hazard while the others serve the rest.
  if (fitter.by_modes || family.size() >= 4 || family.parts_compete()) return true;
  if (family.size() < 2) return false;
  return tie.failures == data.failures() && fitter.options.fixed.empty() &&
         !has_prior_on_shape(family, priors);
}

ProblemPtr on_rows(const Problem& problem, LifeData rows) {
  return problem.on({std::make_shared<LifeData>(std::move(rows))});
}

}  // namespace

WithoutSpikes without_spikes(const ProblemPtr& problem, const Fit* estimate, const Priors& priors,
                             bool has_further_mode) {
  const LifeData& data = *problem->data().rows;
  const Family& family = *problem->fitter().family;
  if (family.traits().discrete || !problem->is_row_by_row()) return {problem};
  if (family.is_mixture() && family.is_life() && !family.traits().has_atom) {
    std::optional<LifeData> spread = with_ties_spread(data);
    if (!spread) return {problem};
    return {
        on_rows(*problem, std::move(*spread)),
        {Remark::aside(
            "ties_as_rounded",
            "failures that share an age are taken as rounded to it, so that no part of the mixture can fit "
            "one such age alone.")}};
  }
  const std::optional<OldestTie> tie = oldest_tie(data, closeness_for(estimate));
  if (!tie || !(has_further_mode || can_make_spike(*problem, *tie, priors))) return {problem};
  const std::string earlier =
      tie->earlier_from < tie->from
          ? ", and those at that age as having come after " + rounded_text(tie->earlier_from, 6)
          : "";
  return {on_rows(*problem, with_tie_spread(data, *tie)),
          {Remark::aside("ties_as_rounded",
                         "the " + counted(tie->failures, "failure") + " at the oldest age, " +
                             rounded_text(tie->age, 6) + ", are taken as rounded, and as having come after " +
                             rounded_text(tie->from, 6) + earlier +
                             ". As exact ages they would show a mode of unlimited steepness.")}};
}

}  // namespace pywb::core

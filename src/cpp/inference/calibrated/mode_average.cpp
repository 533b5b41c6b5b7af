#include "inference/calibrated/mode_average.hpp"

#include <algorithm>

#include "inference/posterior/mode_counts.hpp"
#include "inference/posterior/spikes.hpp"
#include "inference/restated_fit.hpp"
#include "numerics/per_thread.hpp"
#include "pywb/errors.hpp"

namespace pywb::core {
namespace {

// The counts go at least this far, and one beyond the count that was chosen.
constexpr std::size_t usual_most_modes = 3;
// The prior weights of one mode, two, and more. They are not beliefs: they lean towards more modes as far as
// makes the limits hold their level in simulation.
constexpr double count_weights[] = {0.01, 0.33, 1};
// A count with less probability than this is not sampled further.
constexpr double negligible = 1e-4;

// The proposal of each count is improved until this share of its draws is effective, or the rounds run out.
constexpr double enough_efficiency = 0.5;
constexpr std::size_t draws_in_a_round_for_each_mode = 500;
constexpr int most_rounds = 4;

// The draws that are shared among the counts at the end, and how many are kept. With about 3,000 that are
// effective, the share beyond a 95% limit has a standard error of 0.3%.
constexpr double final_draws = 12000, least_final_draws = 400, kept_draws = 4000;
// The fitted count gives limits of its own, so it has at least this share of them.
constexpr double own_share = 0.35;

// Keeps the points with much weight as they are, and a systematic sample of the rest.
void add_thinned(Draws& draws, const CountPosterior& count, const WeightedPoints& sample,
                 double probability) {
  const ParameterSpace& space = count.sampler.space();
  const FamilyPtr family = space.family();
  const double light = 1 / (kept_draws * probability);
  double position = 0.5;
  for (std::size_t k = 0; k < sample.weights.size(); ++k) {
    const double weight = sample.weights[k];
    if (weight < light) {
      if ((position += weight / light) < 1) continue;
      position -= 1;
    }
    draws.models.emplace_back(family, space.values(sample.points[k]));
    draws.weights.push_back(probability * std::max(weight, light));
  }
}

void tune_proposals(std::vector<CountPosterior>& counts, std::size_t own, Random& random) {
  std::vector<bool> settled(counts.size());
  for (int round = 0; round < most_rounds; ++round) {
    const Vector probabilities = probabilities_of(counts);
    for (std::size_t j = 0; j < counts.size(); ++j) {
      if (settled[j] || (probabilities[j] < negligible && counts[j].modes != own)) continue;
      const WeightedPoints sample =
          sample_count(counts[j], random, draws_in_a_round_for_each_mode * counts[j].modes);
      counts[j].sampler.adapt(sample);
      settled[j] = sample.effective > enough_efficiency * double(sample.weights.size());
    }
  }
}

std::shared_ptr<const ModeAverage> average_of(const Fitted& fitted, const ModeSpaces& spaces,
                                              Remarks remarks) {
  const std::size_t given = given_modes(fitted),
                    own = std::max<std::size_t>(fitted.fit.mode_failures.size(), 1);
  auto found = std::make_shared<ModeAverage>();
  found->remarks = std::move(remarks);
  found->most = given ? given : std::max(usual_most_modes, own + 1);
  Vector prior(found->most);
  for (std::size_t j = given ? given - 1 : 0; j < prior.size(); ++j)
    prior[j] = count_weights[std::min<std::size_t>(j, 2)];
  std::vector<CountPosterior> counts = count_posteriors(spaces, prior, {fitted.fit.model});
  Random random(0, 0);
  tune_proposals(counts, own, random);

  Vector probabilities = probabilities_of(counts);
  std::vector<std::optional<WeightedPoints>> samples(counts.size());
  for (std::size_t j = 0; j < counts.size(); ++j) {
    if (!(probabilities[j] >= negligible) && counts[j].modes != own) continue;
    const double share = counts[j].modes == own ? std::max(probabilities[j], own_share) : probabilities[j];
    samples[j] =
        sample_count(counts[j], random, std::size_t(std::max(share * final_draws, least_final_draws)));
  }
  probabilities = probabilities_of(counts);
  double squares = 0;
  for (std::size_t j = 0; j < counts.size(); ++j) {
    if (!samples[j] || samples[j]->effective == 0) continue;
    add_thinned(found->over_counts, counts[j], *samples[j], probabilities[j]);
    if (counts[j].modes == own) add_thinned(found->of_fitted_count, counts[j], *samples[j], 1);
    squares += probabilities[j] * probabilities[j] / samples[j]->effective;
  }
  found->effective = 1 / squares;
  return found->over_counts.models.empty() ? nullptr : found;
}

}  // namespace

bool has_chosen_modes(const Fitted& fitted) {
  const Fitter& fitter = fitted.problem->fitter();
  return fitter.by_modes && !fitter.by_causes && fitter.options.modes == 0 && fitted.problem->is_row_by_row();
}

std::size_t given_modes(const Fitted& fitted) {
  const Fitter& fitter = fitted.problem->fitter();
  if (!fitted.problem->is_row_by_row()) return 0;
  return fitter.by_modes ? fitter.options.modes : fitter.family->weibull_modes();
}

std::shared_ptr<const ModeAverage> mode_average(const Fitted& fitted) {
  struct Kept {
    std::weak_ptr<const Problem> problem;
    Vector estimate;
    std::shared_ptr<const ModeAverage> average;
  };
  Kept& last = per_thread<Kept>();
  if (last.problem.lock() == fitted.problem && last.estimate == fitted.fit.model.values())
    return last.average;
  const WithoutSpikes smooth = without_spikes(on_sorted_rows(fitted.problem), &fitted.fit);
  ModeSpaces spaces;
  try {
    spaces = smooth.problem->mode_spaces(nullptr);
  } catch (const NoMaximumError&) {  // One Weibull has no fit on which to centre the prior.
    return nullptr;
  }
  if (!spaces) return nullptr;
  last = {fitted.problem, fitted.fit.model.values(), average_of(fitted, spaces, smooth.remarks)};
  return last.average;
}

}  // namespace pywb::core

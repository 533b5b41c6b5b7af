// The posterior of any problem of one life or a regression.
//
//   Priors priors{{{"shape", Model(lognormal(), {0.7, 0.2})}}};
//   const Posterior found = sample_posterior(life_problem(Fitter{weibull()}, rows), priors, {});
//   const Intervals b10 = credible_intervals(found, {Quantity::quantile, {0.1}, {}, deviates});
#pragma once

#include "inference/intervals.hpp"
#include "inference/posterior/draws.hpp"

namespace pywb::core {

struct PosteriorOptions {
  std::size_t draws = 4000;  // It is rounded up to a multiple of the number of chains.
  std::uint64_t seed = 0;
  // The prior weight of one mode, of two, and so on. If it is empty, the model's own number is used, or else
  // the default weights.
  Vector mode_weights{};
  int workers = all_workers;  // The result does not depend on it.
};

struct Posterior {
  ProblemPtr problem;
  Draws draws{};  // Of equal weight: those of the first chain, then those of the next.
  // For a poly-Weibull or a mixture, the prior and posterior probabilities of one mode, of two, and so on.
  Vector mode_prior{}, mode_probabilities{};
  std::vector<PriorInUse> priors{};
  double rhat = not_a_number, ess = not_a_number;  // The worst of any quantity that was watched.
  Remarks warnings{}, remarks{};
};

// The problem with its ties taken as rounded, as the sampler takes it if it remarks on them.
ProblemPtr as_sampled(const ProblemPtr& problem);

// Throws NoMaximumError if the posterior would be improper, and std::invalid_argument for bad priors or
// options. The batcher, if there is one, is given the chains' work.
Posterior sample_posterior(const ProblemPtr& problem, const Priors& priors, const PosteriorOptions& options,
                           const Batcher& batcher = {});

}  // namespace pywb::core

// The posterior of each number of modes, ready to be sampled.
#pragma once

#include "inference/posterior/importance.hpp"
#include "models/model.hpp"

namespace pywb::core {

struct CountPosterior {
  std::size_t modes;
  ImportanceSampler sampler;
  double log_prior;
  double log_weight;  // Its evidence times its prior probability, apart from a factor that all counts share.
};

// `prior` has the weight of one mode, of two, and so on. Counts with none are left out, as is any whose
// posterior has no peak. The weights are still from Laplace's approximation. The `estimates` are further
// starts, for whichever counts they have.
std::vector<CountPosterior> count_posteriors(const ModeSpaces& spaces, const Vector& prior,
                                             const std::vector<Model>& estimates);

// Samples one count, and sets its weight from the sample.
WeightedPoints sample_count(CountPosterior& count, Random& random, std::size_t draws);

// The posterior probability of each.
Vector probabilities_of(const std::vector<CountPosterior>& counts);

}  // namespace pywb::core

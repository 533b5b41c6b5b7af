#include "inference/posterior/mode_counts.hpp"

#include "numerics/scalar.hpp"

namespace pywb::core {
namespace {

// An estimate's last digits depend on the order of the rows, and the draws must not.
Vector rounded(Vector point) {
  constexpr double grid = 1024;
  for (double& x : point) x = std::round(x * grid) / grid;
  return point;
}

}  // namespace

std::vector<CountPosterior> count_posteriors(const ModeSpaces& spaces, const Vector& prior,
                                             const std::vector<Model>& estimates) {
  std::vector<CountPosterior> counts;
  Vector fewer;
  for (std::size_t modes = 1; modes <= prior.size(); ++modes) {
    const std::shared_ptr<const ModeSpace> space = spaces(modes);
    std::vector<Vector> starts = space->starts(fewer);
    for (const Model& estimate : estimates) {
      if (estimate.values().size() == space->family()->size())
        starts.insert(starts.begin(), rounded(space->point(estimate.values())));
    }
    const std::vector<Peak> peaks = find_peaks(*space, starts);
    fewer = peaks.empty() ? starts[0] : peaks[0].point;
    if (prior[modes - 1] == 0 || peaks.empty()) continue;
    const double log_prior = std::log(prior[modes - 1]);
    counts.push_back({modes, ImportanceSampler(space, peaks), log_prior, peaks[0].log_mass + log_prior});
  }
  return counts;
}

WeightedPoints sample_count(CountPosterior& count, Random& random, std::size_t draws) {
  WeightedPoints sample = count.sampler.sample(random, draws);
  count.log_weight = sample.log_evidence + count.log_prior;
  return sample;
}

Vector probabilities_of(const std::vector<CountPosterior>& counts) {
  double log_total = -infinity;
  for (const CountPosterior& count : counts) log_total = log_add(log_total, count.log_weight);
  Vector probabilities;
  for (const CountPosterior& count : counts) probabilities.push_back(std::exp(count.log_weight - log_total));
  return probabilities;
}

}  // namespace pywb::core

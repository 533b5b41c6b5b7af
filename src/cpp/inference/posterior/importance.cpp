#include "inference/posterior/importance.hpp"

#include <algorithm>
#include <numeric>

#include "numerics/simd/dispatch.hpp"
#include "numerics/threads.hpp"

namespace pywb::core {
namespace {

// Laplace's approximation misjudges a skewed peak, so each has at least this share beside the greatest. One
// whose mass is this much less in the logarithm is left out.
constexpr double least_share = 0.15, negligible = 10;
// Each peak also gets a part with this share of its draws and this many times its variance, to explore with.
constexpr double wide_share = 0.4, wide_variance = 3;
// A further part is added while fewer than this share of the draws are effective.
constexpr double good_efficiency = 0.7;
constexpr std::size_t most_parts = 14;
constexpr int refits = 2;

}  // namespace

ImportanceSampler::ImportanceSampler(std::shared_ptr<const ParameterSpace> space,
                                     const std::vector<Peak>& peaks)
    : space_(std::move(space)), proposal_(peaks.at(0).point.size()) {
  for (const Peak& peak : peaks) {
    const double shortfall = peaks[0].log_mass - peak.log_mass;
    if (shortfall > negligible) continue;
    const double share = std::max(std::exp(-shortfall), least_share);
    proposal_.add(share, peak.point, peak.covariance);
    Matrix wide = peak.covariance;
    for (std::size_t i = 0; i < wide.cells().size(); ++i) wide.data()[i] *= wide_variance;
    proposal_.add(wide_share * share, peak.point, wide);
  }
}

WeightedPoints ImportanceSampler::sample(Random& random, std::size_t count) const {
  check_interrupt();
  Points points = proposal_.draw_evenly(random, count);
  count = points.size();
  Vector weights = space_->log_posterior(points);
  simd::kernels().add_multiple(-1, proposal_.log_density(points).data(), count, weights.data());
  for (double& weight : weights) weight = std::isfinite(weight) ? weight : -infinity;
  const double highest = *std::max_element(weights.begin(), weights.end());
  if (highest == -infinity) return {std::move(points), Vector(count), -infinity, 0};
  for (double& weight : weights) weight -= highest;
  simd::kernels().exp(weights.data(), count, weights.data());
  // Ionides's truncation, at the mean times the root of the count, leaves the estimate consistent.
  const double ceiling = std::accumulate(weights.begin(), weights.end(), 0.0) / std::sqrt(double(count));
  for (double& weight : weights) weight = std::min(weight, ceiling);
  const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
  for (double& weight : weights) weight /= total;
  const double effective = effective_size(weights);
  return {std::move(points), std::move(weights), highest + std::log(total / double(count)), effective};
}

void ImportanceSampler::adapt(const WeightedPoints& sample) {
  if (sample.effective == 0) return;
  if (sample.effective < good_efficiency * double(sample.weights.size()) && proposal_.size() < most_parts)
    proposal_.cover_heaviest(sample.points, sample.weights);
  for (int k = 0; k < refits; ++k) proposal_.refit(sample.points, sample.weights);
}

}  // namespace pywb::core

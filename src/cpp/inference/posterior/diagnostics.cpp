#include "inference/posterior/diagnostics.hpp"

#include <algorithm>
#include <numeric>

#include "numerics/scalar.hpp"
#include "numerics/simd/dispatch.hpp"
#include "numerics/sorting.hpp"

namespace pywb::core {
namespace {

// Blom's normal scores of all the ranks. Each starts Newton's method from the one before.
Vector normal_scores(std::size_t count) {
  Vector scores(count);
  double z = 0;
  for (std::size_t k = (count + 1) / 2; k-- > 0;) {
    const double share = (double(k) + 0.625) / (double(count) + 0.25);
    for (int step = 0; step < 2; ++step)
      z -= (normal_cdf(z) - share) * std::sqrt(2 * pi) * std::exp(z * z / 2);
    constexpr std::size_t far_apart = 20;
    if (k < far_apart) z = -normal_deviate(share);
    scores[k] = z;
    scores[count - 1 - k] = -z;
  }
  return scores;
}

using Ranked = std::vector<std::pair<double, std::size_t>>;

// Equal values share the score of their middle rank.
Vector scores_of(const Ranked& ranked, const Vector& scores) {
  Vector found(ranked.size());
  for (std::size_t first = 0, end = 0; first < ranked.size(); first = end) {
    end = first + 1;
    while (end < ranked.size() && ranked[end].first == ranked[first].first) ++end;
    const double score = (scores[(first + end - 1) / 2] + scores[(first + end) / 2]) / 2;
    for (std::size_t k = first; k < end; ++k) found[ranked[k].second] = score;
  }
  return found;
}

// The same by distance from the median. Each half is already in order, so they need only be merged.
Ranked folded(Ranked ranked) {
  const auto middle = ranked.begin() + std::ptrdiff_t(ranked.size() / 2);
  const double median = (middle[-1].first + middle->first) / 2;
  for (auto& item : ranked) item.first = item.first == median ? 0 : std::abs(item.first - median);
  std::reverse(ranked.begin(), middle);
  std::inplace_merge(ranked.begin(), middle, ranked.end(),
                     [](const auto& a, const auto& b) { return a.first < b.first; });
  return ranked;
}

// Each chain cut in two, and each half less its mean.
class Halves {
 public:
  Halves(const Vector& values, std::size_t chains) : length_(values.size() / chains / 2) {
    Vector means;
    for (std::size_t half = 0; half < 2 * chains; ++half) {
      const auto first =
          values.begin() + std::ptrdiff_t(half / 2 * (values.size() / chains) + half % 2 * length_);
      Vector& own = halves_.emplace_back(first, first + std::ptrdiff_t(length_));
      means.push_back(std::accumulate(own.begin(), own.end(), 0.0) / double(length_));
      for (double& value : own) value -= means.back();
    }
    const double count = double(means.size()),
                 mean = std::accumulate(means.begin(), means.end(), 0.0) / count;
    variance_ = covariance(0);
    within_ = variance_ * double(length_) / double(length_ - 1);
    for (double own : means) variance_ += (own - mean) * (own - mean) / (count - 1);
  }

  bool is_constant() const { return !(variance_ > 1e-20); }
  double rhat() const { return is_constant() ? 1 : std::sqrt(variance_ / within_); }

  // By Geyer's initial monotone sequence.
  double ess() const {
    const double size = double(length_ * halves_.size());
    if (is_constant()) return size;
    const auto correlation = [&](std::size_t lag) {
      return lag == 0 ? 1 : 1 - (within_ - covariance(lag)) / variance_;
    };
    double time = -1, pair = infinity;
    for (std::size_t lag = 0; lag + 1 < length_; lag += 2) {
      check_interrupt();
      pair = std::min(pair, correlation(lag) + correlation(lag + 1));
      if (!(pair > 0)) break;
      time += 2 * pair;
    }
    return size / std::max(time, 1.0);
  }

 private:
  double covariance(std::size_t lag) const {
    double sum = 0;
    for (const Vector& half : halves_) {
      const double* const later = half.data() + lag;
      simd::kernels().cross_products(half.data(), &later, 1, length_ - lag, &sum);
    }
    return sum / double(length_ * halves_.size());
  }

  std::size_t length_;
  std::vector<Vector> halves_;
  double within_, variance_;
};

}  // namespace

Convergence convergence_of(const std::vector<Vector>& quantities, std::size_t chains) {
  const std::size_t count = quantities.at(0).size();
  const Vector scores = normal_scores(count);
  Convergence worst{1, double(count)};
  for (const Vector& values : quantities) {
    Ranked ranked;
    for (std::size_t k = 0; k < count; ++k) ranked.emplace_back(values[k], k);
    sort_rows(ranked);
    if (ranked.front().first == ranked.back().first) continue;
    const Halves bulk(scores_of(ranked, scores), chains);
    worst.rhat =
        std::max({worst.rhat, bulk.rhat(), Halves(scores_of(folded(ranked), scores), chains).rhat()});
    worst.ess = std::min(worst.ess, bulk.ess());
    for (double share : {0.05, 0.95}) {
      const double quantile = ranked[std::size_t(share * double(count))].first;
      Vector is_below(count);
      for (std::size_t k = 0; k < count; ++k) is_below[k] = values[k] <= quantile;
      worst.ess = std::min(worst.ess, Halves(is_below, chains).ess());
    }
  }
  return worst;
}

}  // namespace pywb::core

#include "inference/prediction/costs.hpp"

#include <algorithm>

#include "numerics/scalar.hpp"

namespace pywb::core {
namespace {

// The count is read at these normal deviates, and is taken as straight between them.
constexpr double furthest = 4;
constexpr std::size_t stations = 17, points_between = 16;

// Wilson and Hilferty's form of the gamma distribution that has this mean and variance.
double at_most(double total, double mean, double variance) {
  if (!(variance > 0)) return total >= mean;
  const double spread = variance / (9 * mean * mean);
  return normal_cdf((std::cbrt(total / mean) - 1 + spread) / std::sqrt(spread));
}

}  // namespace

// Each past failure is weighted by how much commoner its mode will be than it has been.
CostOfFailures::CostOfFailures(const PastCosts& past, const Vector& shares) {
  const std::size_t count = past.costs.size();
  Vector seen(shares.size()), weights(count, 1);
  double labelled = 0, total = 0, squares = 0;
  for (std::size_t mode : past.modes) {
    if (mode >= seen.size()) continue;
    ++seen[mode];
    ++labelled;
  }
  for (std::size_t i = 0; i < count; ++i) {
    if (i < past.modes.size() && past.modes[i] < seen.size())
      weights[i] = shares[past.modes[i]] * labelled / seen[past.modes[i]];
    total += weights[i];
  }
  for (std::size_t i = 0; i < count; ++i) mean_ += past.costs[i] * (weights[i] /= total);
  for (std::size_t i = 0; i < count; ++i) {
    variance_ += weights[i] * std::pow(past.costs[i] - mean_, 2);
    squares += weights[i] * weights[i];
  }
  if (squares < 1) variance_ /= 1 - squares;
  variance_of_mean_ = variance_ * squares;
}

double CostOfFailures::quantile(const CountMixture& counts, double share) const {
  constexpr double rounding_error = 1e-20;
  if (!(variance_ > rounding_error * mean_ * mean_)) return mean_ * counts.quantile(share);
  const double spacing = 2 * furthest / (stations - 1);
  Vector at_stations, numbers, weights;
  for (std::size_t k = 0; k < stations; ++k)
    at_stations.push_back(counts.quantile(normal_cdf(double(k) * spacing - furthest)));
  for (std::size_t k = 0; k < (stations - 1) * points_between; ++k) {
    const std::size_t below = k / points_between;
    const double part = (double(k % points_between) + 0.5) / points_between,
                 z = (double(below) + part) * spacing - furthest;
    numbers.push_back(std::round(at_stations[below] + part * (at_stations[below + 1] - at_stations[below])));
    weights.push_back(std::exp(-z * z / 2) * spacing / points_between / std::sqrt(2 * pi));
  }
  const auto variance_of = [&](double n) { return n * (variance_ + n * variance_of_mean_); };
  const auto reached = [&](double total) {
    double sum = 0;
    for (std::size_t k = 0; k < numbers.size(); ++k)
      sum += weights[k] * at_most(total, numbers[k] * mean_, variance_of(numbers[k]));
    return sum;
  };
  double low = 0, high = numbers.back() * mean_ + 10 * std::sqrt(variance_of(numbers.back()));
  if (reached(0) >= share) return 0;
  for (int halving = 0; halving < 40; ++halving) {
    const double middle = (low + high) / 2;
    if (reached(middle) >= share) {
      high = middle;
    } else {
      low = middle;
    }
  }
  return high;
}

}  // namespace pywb::core

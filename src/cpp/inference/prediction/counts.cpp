#include "inference/prediction/counts.hpp"

#include <algorithm>
#include <numeric>

#include "numerics/scalar.hpp"
#include "numerics/simd/dispatch.hpp"

namespace pywb::core {
namespace {

// A chance this far below the greatest is left out.
constexpr double negligible = 1e-13;
constexpr double most_deviations = 9;

void tidy(CountTable& table) {
  Vector& chances = table.chances;
  const double least = negligible * *std::max_element(chances.begin(), chances.end());
  while (chances.back() < least) chances.pop_back();
  const auto first =
      std::find_if(chances.begin(), chances.end(), [&](double chance) { return chance >= least; });
  table.first += double(first - chances.begin());
  chances.erase(chances.begin(), first);
  const double share = 1 / std::accumulate(chances.begin(), chances.end(), 0.0);
  for (double& chance : chances) chance *= share;
}

}  // namespace

Cumulants CountTable::cumulants() const {
  Cumulants found;
  for (std::size_t k = 0; k < chances.size(); ++k) found.mean += chances[k] * double(k);
  for (std::size_t k = 0; k < chances.size(); ++k) {
    const double deviation = double(k) - found.mean;
    found.variance += chances[k] * deviation * deviation;
    found.third += chances[k] * deviation * deviation * deviation;
  }
  found.mean += first;
  return found;
}

// By the ratios of successive chances, outwards from the mode.
CountTable binomial_table(double units, double chance) {
  if (!(chance > 0 && chance < 1)) return {chance > 0 ? std::round(units) : 0};
  const double odds = chance / (1 - chance),
               mode = std::min(std::floor((units + 1) * chance), std::floor(units + 1e-9));
  CountTable table{mode};
  Vector& chances = table.chances;
  chances.reserve(std::size_t(2 * most_deviations * (1 + std::sqrt(units * chance * (1 - chance)))));
  for (; table.first > 0 && chances.back() > negligible; --table.first)
    chances.push_back(chances.back() * (table.first / ((units - table.first + 1) * odds)));
  std::reverse(chances.begin(), chances.end());
  for (double k = mode; k < units && chances.back() > negligible; ++k)
    chances.push_back(chances.back() * ((units - k) / (k + 1) * odds));
  tidy(table);
  return table;
}

CountTable sum_of_counts(const CountTable& a, const CountTable& b) {
  if (a.chances.size() > b.chances.size()) return sum_of_counts(b, a);
  CountTable sum{a.first + b.first, Vector(a.chances.size() + b.chances.size() - 1)};
  for (std::size_t k = 0; k < a.chances.size(); ++k)
    simd::kernels().add_multiple(a.chances[k], b.chances.data(), b.chances.size(), &sum.chances[k]);
  tidy(sum);
  return sum;
}

void CountMixture::add(CountTable table, double weight) {
  std::partial_sum(table.chances.begin(), table.chances.end(), table.chances.begin());
  least_ = std::min(least_, table.first);
  greatest_ = std::max(greatest_, table.first + double(table.chances.size()));
  weight_ += weight;
  running_.emplace_back(std::move(table), weight);
}

void CountMixture::add(const Cumulants& given, double weight) {
  if (given.variance > large_variance) {
    large_.emplace_back(given, weight);
    weight_ += weight;
    least_ =
        std::min(least_, std::max(std::floor(given.mean - most_deviations * std::sqrt(given.variance)), 0.0));
    greatest_ = std::max(greatest_, std::ceil(given.mean + most_deviations * std::sqrt(given.variance)));
    return;
  }
  if (!(given.variance > 0)) return add(CountTable{std::round(given.mean)}, weight);
  const double surviving = (1 + given.third / given.variance) / 2;
  const double shift = std::max(std::round(given.mean - given.variance / surviving), 0.0),
               rest = given.mean - shift;
  // Where the chances are tiny, the variance equals the mean to rounding error.
  constexpr double least_chance = 1e-9;
  const double chance = std::max(1 - given.variance / rest, least_chance);
  CountTable table = rest > 0 ? binomial_table(rest / chance, chance) : CountTable();
  table.first += shift;
  add(std::move(table), weight);
}

void CountMixture::add_overdispersed(double mean, double variance) {
  // It is skewed, so it needs a table further than a sum of binomials does.
  constexpr double least_excess = 1e-9, large_size = 100, longest_table = 1e5;
  const double ratio = variance / mean, size = mean / (ratio - 1);
  if (!(ratio > 1 + least_excess)) return add(Cumulants{mean, mean, mean});
  if (variance > large_variance && (size > large_size || std::sqrt(variance) + ratio > longest_table / 30))
    return add(Cumulants{mean, variance, variance * (2 * ratio - 1)});
  const double chance = 1 - 1 / ratio, mode = std::max(std::floor((size - 1) * (ratio - 1)), 0.0);
  CountTable table{mode};
  Vector& chances = table.chances;
  for (; table.first > 0 && chances.back() > negligible; --table.first)
    chances.push_back(chances.back() * table.first / ((size + table.first - 1) * chance));
  std::reverse(chances.begin(), chances.end());
  for (double k = mode; chances.back() > negligible; ++k)
    chances.push_back(chances.back() * (size + k) * chance / (k + 1));
  tidy(table);
  add(std::move(table));
}

double CountMixture::at_most(double count) const {
  double sum = 0;
  for (const auto& [table, weight] : running_) {
    const double place = count - table.first;
    if (place >= 0)
      sum += weight * (place < double(table.chances.size()) ? table.chances[std::size_t(place)] : 1);
  }
  for (const auto& [one, weight] : large_) {
    const double deviation = std::sqrt(one.variance), z = (count + 0.5 - one.mean) / deviation;
    if (z <= -most_deviations) continue;
    // Cornish and Fisher's correction for skewness.
    sum +=
        weight *
        (z < most_deviations ? normal_cdf(z - one.third / (6 * one.variance * deviation) * (z * z - 1)) : 1);
  }
  return sum / weight_;
}

double CountMixture::quantile(double share) const {
  double below = least_ - 1, reached = greatest_;
  for (double middle = std::floor((below + reached) / 2); below < middle && middle < reached;
       middle = std::floor((below + reached) / 2)) {
    if (at_most(middle) >= share) {
      reached = middle;
    } else {
      below = middle;
    }
  }
  return reached;
}

}  // namespace pywb::core

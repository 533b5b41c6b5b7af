#include "inference/prediction/weibull_counts.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "inference/prediction/date_prior.hpp"
#include "inference/prediction/weibull_draws.hpp"
#include "numerics/scalar.hpp"
#include "numerics/simd/dispatch.hpp"

namespace pywb::core {
namespace {

// A larger count has less chance in it to hide the error of grouping the ages, so it gets more groups.
constexpr double fewest_groups = 12, groups_for_each_deviation = 4, most_groups = 120;
// The trapezoidal rule is good to about 1e-4 while a step moves the mean count by no more than this many of
// the count's own standard deviations.
constexpr double smooth_step = 1.3;
// Its steps also stay between these shares of the posterior's deviation, and the shortest is for a known
// shape. Neither logarithm moves by more than the last, since the density falls ever faster above its peak.
constexpr double shortest_step = 0.01, short_step = 0.2, long_step = 0.8, greatest_move = 0.45;
// The nodes go on until the log density has fallen by this much more than the logarithm of the tail.
constexpr double further_fall = 5.5;
constexpr int most_nodes_each_side = 2000;
// Lives whose mean counts lie within this many standard deviations of a count are taken as one.
constexpr double alike = 0.4, least_variance = 0.02;

struct Weighted {
  Cumulants sums;
  double weight = 0, squares = 0;

  void add(const Cumulants& own, double share) {
    sums.mean += share * own.mean;
    sums.variance += share * own.variance;
    sums.third += share * own.third;
    squares += share * own.mean * own.mean;
    weight += share;
  }
};

}  // namespace

std::optional<WeibullCounts> WeibullCounts::of(const UncertainLife& life, const Cohorts& cohorts,
                                               double furthest, double warranty, double typical,
                                               double tail) {
  const auto is_weibull = [](const Model& draw) {
    return draw.family().weibull_modes() == 1 && draw.values().size() == 2;
  };
  if (life.is_known() || life.is_of_claims || !std::all_of(life.draws.begin(), life.draws.end(), is_weibull))
    return {};
  WeibullCounts made;
  // Without an estimate, the typical life is only one draw, and may expect far fewer than the others.
  const double groups = life.estimate ? fewest_groups + groups_for_each_deviation * std::sqrt(typical)
                                      : 2 * (fewest_groups + groups_for_each_deviation * std::sqrt(typical));
  made.groups_ = grouped(cohorts, std::floor(std::min(groups, most_groups)));
  made.warranty_ = warranty;
  if (life.plain) {
    made.lay_out_posterior(life, furthest, typical, tail);
    return made;
  }
  // The estimate may be of another family than its draws, as an exponential is.
  made.reference_ =
      (is_weibull(life.typical()) ? life.typical() : life.draws[life.draws.size() / 2]).values()[1];
  for (const Model& draw : life.draws) {
    made.shapes_.push_back(draw.values()[0]);
    made.levels_.push_back(draw.values()[0] * log_ratio(made.reference_, draw.values()[1]));
  }
  made.weights_.assign(life.draws.size(), 1);
  return made;
}

std::pair<double, double> WeibullCounts::span(const Cohort& group, double ahead) const {
  const auto log_of = [&](double age) { return age > 0 ? log_ratio(age, reference_) : -infinity; };
  return {log_of(group.age), log_of(std::min(group.age + ahead, warranty_))};
}

// That of the logarithm of the hazard to come in the log shape, while the hazard so far stays the same.
double WeibullCounts::slope_in_shape(const PlainLikelihood& likelihood, double shape, double ahead) const {
  double sum = 0, moment = 0;
  for (const Cohort& group : groups_) {
    const auto [from, to] = span(group, ahead);
    for (const auto& [x, units] : {std::pair(from, -group.units), std::pair(to, group.units)}) {
      if (x == -infinity) continue;
      const double term = units * std::exp(shape * x);
      sum += term;
      moment += term * x;
    }
  }
  return sum > 0 ? std::abs(shape * (moment / sum - likelihood.at(shape).mean)) : 0;
}

// The failures expected so far, L, have a gamma posterior that is independent of the shape's. Each row of the
// lattice is shifted by the golden section of a step, so that no two put their nodes at the same L.
void WeibullCounts::lay_out_posterior(const UncertainLife& life, double furthest, double typical,
                                      double tail) {
  constexpr double golden = 0.6180339887498949;
  const PlainLikelihood& likelihood = *life.plain;
  const DatePowers powers = date_powers(*life.problem->data().rows);
  const double shape = single_weibull({life.problem, *life.fit})->shape, r = likelihood.failures();
  const double gamma_shape = r + powers.of_level, of_level = 1 / std::sqrt(gamma_shape);
  const bool is_free = life.fit->free.size() > 1;
  const double of_shape =
      is_free ? 1 / std::sqrt(r * (1 + shape * shape * likelihood.at(shape).variance)) : 0;
  reference_ = likelihood.oldest();

  const double slope = is_free ? slope_in_shape(likelihood, shape * std::exp(of_shape), furthest) : 0;
  const double noise = 1 / std::sqrt(typical * std::exp(2 * std::hypot(of_level, slope * of_shape)));
  const auto bounded = [](double step, double least, double deviation) {
    return std::min(std::fmin(std::fmax(step, least * deviation), long_step * deviation), greatest_move);
  };
  const double level_step = bounded(smooth_step * noise, is_free ? short_step : shortest_step, of_level);
  const double shape_step =
      bounded(slope < infinity ? smooth_step * std::hypot(of_level, noise) / slope : 0, short_step, of_shape);

  struct Row {
    double shape, log_exposure, density;
  };
  const double fall = further_fall - std::log(tail);
  std::vector<Row> rows;
  double highest = -infinity;
  for (int side : {1, -1}) {
    for (int k = side < 0; k < (is_free ? most_nodes_each_side : 1); ++k) {
      const double move = side * k * shape_step, b = shape * std::exp(move),
                   log_exposure = likelihood.at(b).log_sum;
      const double density = (r + powers.of_shape) * move + b * likelihood.sum_of_failures() -
                             r * log_exposure - std::pow(move / log_shape_spread, 2) / 2;
      if (!(density > highest - fall)) break;
      highest = std::max(highest, density);
      rows.push_back({b, log_exposure, density});
    }
  }
  const double peak = std::log(gamma_shape);
  double offset = 0.5;
  for (const Row& row : rows) {
    offset = std::fmod(offset + golden, 1.0);
    for (int side : {1, -1}) {
      const double factor = std::exp(side * level_step);
      double move = (offset - (side < 0)) * level_step, ratio = std::exp(move);
      for (;; move += side * level_step, ratio *= factor) {
        const double density = row.density - highest + gamma_shape * (move + 1 - ratio);
        if (!(density > -fall)) break;
        shapes_.push_back(row.shape);
        levels_.push_back(peak + move - row.log_exposure);
        weights_.push_back(density);
      }
    }
  }
  simd::kernels().exp(weights_.data(), weights_.size(), weights_.data());
}

double WeibullCounts::add_to(CountMixture& mixture, double ahead, double ratio) const {
  const simd::Kernels& kernels = simd::kernels();
  const std::size_t size = shapes_.size();
  // The sums over the units of q, its square and its cube, where -q is the chance of failing.
  Vector first(size), second(size), third(size), q(size), other(size);
  for (const Cohort& group : groups_) {
    const auto [from, to] = span(group, ahead);
    if (!(from < to)) continue;
    // Minus the hazard between the ages, as a share of that at the later one. So nothing cancels.
    std::fill(other.begin(), other.end(), 0);
    kernels.add_multiple(from - to, shapes_.data(), size, other.data());
    kernels.expm1(other.data(), size, other.data());
    q = levels_;
    kernels.add_multiple(to, shapes_.data(), size, q.data());
    kernels.exp(q.data(), size, q.data());
    kernels.multiply(q.data(), other.data(), size, q.data());
    kernels.expm1(q.data(), size, q.data());
    kernels.add_multiple(ratio * group.units, q.data(), size, first.data());
    kernels.multiply(q.data(), q.data(), size, other.data());
    kernels.add_multiple(ratio * group.units, other.data(), size, second.data());
    kernels.multiply(other.data(), q.data(), size, other.data());
    kernels.add_multiple(ratio * group.units, other.data(), size, third.data());
  }
  std::vector<std::pair<double, std::size_t>> order(size);
  for (std::size_t d = 0; d < size; ++d) order[d] = {0 - first[d], d};
  std::sort(order.begin(), order.end(), [](const auto& a, const auto& b) { return a.first < b.first; });
  double total = 0, mean = 0;
  for (auto next = order.begin(); next < order.end();) {
    const double least = next->first;
    Weighted bin;
    // Means are taken from the bin's first, so that their spread keeps its digits.
    for (; next < order.end(); ++next) {
      const std::size_t d = next->second;
      const Cumulants own{next->first - least, std::max(-first[d] - second[d], 0.0),
                          -first[d] - 3 * second[d] - 2 * third[d]};
      if (own.mean * own.mean > alike * alike * (own.variance + least_variance)) break;
      bin.add(own, weights_[d]);
    }
    const double above = bin.sums.mean / bin.weight,
                 between = std::max(bin.squares / bin.weight - above * above, 0.0);
    const double within = bin.sums.variance / bin.weight;
    // The skewness of a sum of binomials is at most that of a Poisson count, either way.
    mixture.add(
        Cumulants{least + above, within + between, std::clamp(bin.sums.third / bin.weight, -within, within)},
        bin.weight);
    mean += bin.weight * (least + above);
    total += bin.weight;
  }
  return mean / total;
}

}  // namespace pywb::core

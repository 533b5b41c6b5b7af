#include "inference/pooling/group_posterior.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "numerics/even_points.hpp"
#include "numerics/linear_density.hpp"
#include "numerics/quadrature.hpp"
#include "numerics/scalar.hpp"
#include "numerics/simd/dispatch.hpp"

namespace pywb::core {
namespace {

// The log marginal likelihood is then good to about 1e-4 for the lopsided posterior of a group with no
// failures.
constexpr std::size_t shape_nodes = 9, level_nodes = 11;
// The rule is centred again until the mean and the spread change by less than this share of the spread.
constexpr double settled = 0.2;
constexpr int most_rounds = 30;
// The tables from which lives are drawn have this many nodes each way, out to this fall in the log density.
constexpr std::size_t table_nodes = 33;
constexpr double table_fall = 10.5, table_reach = 4.8;

// Its weights are for an integrand that has the normal density in it, and are logarithms.
template <std::size_t nodes>
const GaussRule& unweighted_rule() {
  static const GaussRule rule = [] {
    GaussRule own = GaussRule::hermite(nodes);
    for (std::size_t q = 0; q < nodes; ++q)
      own.weight[q] = std::log(own.weight[q]) + own.node[q] * own.node[q] / 2;
    return own;
  }();
  return rule;
}

}  // namespace

GroupPosterior::Level GroupPosterior::level_at(double log_shape) {
  summary_->slice(log_shape, slice_);
  const GroupPrior& prior = *prior_;
  const double b = std::exp(log_shape),
               x = prior.shape_spread > 0 ? (log_shape - prior.log_shape) / prior.shape_spread : 0;
  Level level{b, b * (summary_->log_oldest() - prior.log_scale_at(log_shape)), b * prior.scale_spread, 0, 0,
              0};
  level.log_constant =
      -x * x / 2 - std::log(level.spread * (prior.shape_spread > 0 ? prior.shape_spread : 1));
  // The slope is concave, so Newton's method comes straight down from a start above the peak.
  const double precision = 1 / (level.spread * level.spread), failures = summary_->failures();
  const double own = std::log((failures + 0.5) / slice_.exposure());
  level.peak = std::min(level.mean + failures / precision,
                        own + std::log1p(std::max(level.mean - own, 0.0) * precision / (failures + 0.5)));
  for (int step = 0; step < 100; ++step) {
    const WeibullSummary::Slice::Terms at = slice_.at(level.peak);
    const double curvature = std::max(at.curvature, 0.0) + precision,
                 change = (at.slope - (level.peak - level.mean) * precision) / curvature;
    level.width = 1 / std::sqrt(curvature);
    level.peak += std::clamp(change, -3.0, 3.0);
    if (!(std::abs(change) > 0.01 * level.width)) break;
  }
  return level;
}

double GroupPosterior::log_density(const Level& level, double a) const {
  const double y = (a - level.mean) / level.spread;
  return level.log_constant - y * y / 2 + slice_.at(a).value;
}

void GroupPosterior::integrate(const Place& place) {
  const GaussRule &outer = unweighted_rule<shape_nodes>(), &inner = unweighted_rule<level_nodes>();
  const bool is_known = prior_->shape_spread == 0;
  nodes_.clear();
  double highest = -infinity;
  for (std::size_t i = 0; i < (is_known ? 1 : shape_nodes); ++i) {
    const double log_shape = place.mean + place.deviation * outer.node[i];
    const Level level = level_at(log_shape);
    const double log_weight =
        is_known ? std::log(level.width) : outer.weight[i] + std::log(place.deviation * level.width);
    for (std::size_t q = 0; q < level_nodes; ++q) {
      const double a = level.peak + level.width * inner.node[q],
                   own = log_weight + inner.weight[q] + log_density(level, a);
      nodes_.push_back(
          {log_shape, summary_->log_oldest() - a / level.shape, std::isnan(own) ? -infinity : own});
      highest = std::max(highest, nodes_.back().weight);
    }
  }
  std::array<double, shape_nodes * level_nodes> weights;
  for (std::size_t k = 0; k < nodes_.size(); ++k) weights[k] = nodes_[k].weight - highest;
  simd::kernels().exp(weights.data(), nodes_.size(), weights.data());
  const double total = std::accumulate(weights.begin(), weights.begin() + std::ptrdiff_t(nodes_.size()), 0.0),
               share = 1 / total;
  for (std::size_t k = 0; k < nodes_.size(); ++k) nodes_[k].weight = share * weights[k];
  log_marginal_ = highest + std::log(total);
}

void GroupPosterior::find(const WeibullSummary& summary, const GroupPrior& prior, Place& place) {
  summary_ = &summary;
  prior_ = &prior;
  if (prior.shape_spread == 0) {
    place = {prior.log_shape, 0};
  } else if (!(place.deviation > 0)) {
    const double own = std::pow(summary.rough_error(), -2), usual = std::pow(prior.shape_spread, -2);
    place = {(own * summary.rough_log_shape() + usual * prior.log_shape) / (own + usual),
             1 / std::sqrt(own + usual)};
  }
  for (int round = 0; round < most_rounds; ++round) {
    integrate(place);
    const Place used = place;
    if (prior.shape_spread == 0 || !std::isfinite(log_marginal_)) break;
    double mean = 0, squares = 0;
    for (const Node& node : nodes_) {
      mean += node.weight * (node.log_shape - used.mean);
      squares += node.weight * std::pow(node.log_shape - used.mean, 2);
    }
    // Where one node has all the weight, the peak lies beyond it or is narrower than the gaps.
    const double least = std::abs(mean) > 4 * used.deviation ? 1.5 : 0.4;
    place = {used.mean + mean,
             std::max(std::sqrt(std::max(squares - mean * mean, 0.0)), least * used.deviation)};
    if (std::abs(mean) + std::abs(place.deviation - used.deviation) < settled * used.deviation) break;
  }
  place_ = place;
}

void GroupPosterior::add_draws(std::size_t turn, std::size_t turns, std::vector<ShapeAndScale>& draws) {
  struct Row {
    double first, step;
    LinearDensity density;
  };
  const std::size_t rows = prior_->shape_spread > 0 ? table_nodes : 1;
  const double first = place_.mean - table_reach * place_.deviation,
               step = 2 * table_reach * place_.deviation / (table_nodes - 1);
  std::vector<Row> table;
  Vector totals;
  for (std::size_t i = 0; i < rows; ++i) {
    const Level level = level_at(first + double(i) * step);
    const double top = log_density(level, level.peak);
    const auto end = [&](double side) {
      double reach = level.width;
      while (log_density(level, level.peak + side * reach) > top - table_fall)
        reach += std::max(level.width / 2, reach / 6);
      return level.peak + side * reach;
    };
    const double low = end(-1), width = (end(1) - low) / (table_nodes - 1);
    Vector heights(table_nodes);
    for (std::size_t q = 0; q < table_nodes; ++q)
      heights[q] = std::fmax(std::exp(log_density(level, low + double(q) * width) - top), 0);
    table.push_back({low, width, LinearDensity(std::move(heights))});
    totals.push_back(std::fmax(std::exp(top - log_marginal_) * width * table.back().density.total(), 0));
  }
  const LinearDensity of_shape(totals);
  static const std::array<Vector, 2> shares = [] {
    std::array<Vector, 2> both;
    for (std::size_t k = 0; k < 2 * pooled_draws; ++k)
      both[k % 2].push_back(even_coordinate(k / 2, pooled_draws, k % 2));
    return both;
  }();
  for (std::size_t k = turn; k < pooled_draws; k += turns) {
    const double row = of_shape.quantile(shares[0][k]), share = shares[rows > 1][k];
    const std::size_t below = std::size_t(row), above = std::min(below + 1, rows - 1);
    const auto level_in = [&](const Row& own) { return own.first + own.step * own.density.quantile(share); };
    const double near = level_in(table[below]),
                 level = near + (row - double(below)) * (level_in(table[above]) - near);
    const double shape = std::exp(first + row * step);
    draws.push_back({shape, std::exp(std::clamp(summary_->log_oldest() - level / shape, -700.0, 700.0))});
  }
}

}  // namespace pywb::core

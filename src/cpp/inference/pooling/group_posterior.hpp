// One group's Weibull, given its rows and a normal population of groups.
#pragma once

#include "inference/pooling/weibull_summary.hpp"
#include "models/family.hpp"

namespace pywb::core {

// The logarithm of the shape is normal, and so is that of the scale given it. A spread of 0 is a known shape.
struct GroupPrior {
  double log_shape, shape_spread;
  double log_scale, scale_spread;  // At the mean log shape, and given the log shape.
  double slope = 0;                // Of the log scale on the log shape.

  double log_scale_at(double own_log_shape) const { return log_scale + slope * (own_log_shape - log_shape); }
};

constexpr std::size_t pooled_draws = 1000;

// The posterior at the nodes of a Gauss-Hermite rule in the log shape, and one in the level given that.
class GroupPosterior {
 public:
  struct Node {
    double log_shape, log_scale, weight;
  };
  // The mean and the standard deviation of the log shape. Its rule is centred on them, and then corrects
  // them.
  struct Place {
    double mean = not_a_number, deviation = not_a_number;
  };

  // It keeps references to the summary and the prior. The place may be that under a nearby prior.
  void find(const WeibullSummary& summary, const GroupPrior& prior, Place& place);

  double log_marginal() const { return log_marginal_; }
  const std::vector<Node>& nodes() const { return nodes_; }

  // Adds equally likely lives, evenly spread: one of `turns` sets that have `pooled_draws` between them.
  void add_draws(std::size_t turn, std::size_t turns, std::vector<ShapeAndScale>& draws);

 private:
  // The level at one shape: its prior, and the peak and width of its posterior.
  struct Level {
    double shape, mean, spread, peak, width;
    double log_constant;  // Of the two normal densities.
  };
  Level level_at(double log_shape);
  double log_density(const Level& level, double a) const;
  void integrate(const Place& place);

  const WeibullSummary* summary_ = nullptr;
  const GroupPrior* prior_ = nullptr;
  WeibullSummary::Slice slice_;
  Place place_;
  std::vector<Node> nodes_;
  double log_marginal_ = 0;
};

}  // namespace pywb::core

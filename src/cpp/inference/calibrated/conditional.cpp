#include "inference/calibrated/conditional.hpp"

#include <algorithm>

#include "data/ties.hpp"
#include "numerics/roots.hpp"
#include "numerics/scalar.hpp"
#include "pywb/errors.hpp"

namespace pywb::core {
namespace {

constexpr double most_failures = 500;
// Slices start this many standard errors apart, but no further than the most. At that step the trapezoidal
// rule is already exact for the weights, and only a quantile far from the data needs it halved.
constexpr double slice_step = 0.7, longest_slice_step = 0.35;
constexpr int most_halvings = 6;
constexpr long coarsest = 1L << most_halvings, most_slices_on_a_side = 200;
// The rule's error is at most about the square of the change from one step to its half.
constexpr double settled = 3e-4;
// The likelihood is followed this much further down than a limit's own deviate takes it.
constexpr double further_fall = 15;
// A slice's nodes are this many local standard deviations apart, and no gap is this much longer than the
// last.
constexpr double node_step = 0.9, node_growth = 1.4;
constexpr int most_nodes_on_a_side = 60, most_newton_steps = 100;

std::size_t location_of(const Family& family) {
  const Role first = family.parameters()[0].role;
  return first == Role::location || first == Role::log_location ? 0 : 1;
}

}  // namespace

ConditionalPivots::ConditionalPivots(LocalLikelihood& local, double failures, double furthest)
    : local_(local), failures_(failures), fall_(furthest * furthest / 2 + further_fall) {
  const Parameterization& parameterization = local.parameterization();
  location_ = location_of(parameterization.family());
  spread_ = 1 - location_;
  widening_ = parameterization.family().parameters()[spread_].role == Role::shape ? -1 : 1;
  const Slice* const middle = slice(0, local.point()[location_]);
  if (!middle) throw ConvergenceError("the likelihood could not be integrated around the estimate.");
  if (parameterization.coordinates()[spread_].held) return;
  Vector unit(2);
  unit[spread_] = 1;
  step_ = std::min(slice_step * std::sqrt(local.covariance_times(unit)[spread_]), longest_slice_step);
  for (long* const end : {&first_, &last_}) {
    const long stride = end == &first_ ? -coarsest : coarsest;
    const Slice *near = middle, *before = middle;
    while (std::abs(*end) < most_slices_on_a_side * coarsest &&
           near->density.log_total() > middle->density.log_total() - fall_) {
      const Slice* const next = slice(*end + stride, 2 * near->mode - before->mode);
      if (!next) break;
      *end += stride;
      before = near;
      near = next;
    }
  }
}

SmoothDensity::Node ConditionalPivots::node(double spread, double location) {
  Vector point(2);
  point[spread_] = spread;
  point[location_] = location;
  local_.objective().evaluate(point, evaluation_);
  return {location, evaluation_.value - local_.peak().value, evaluation_.gradient[location_],
          -evaluation_.information(location_, location_)};
}

// Null where the likelihood has left the range of floating point.
const ConditionalPivots::Slice* ConditionalPivots::slice(long place, double guess) {
  if (const auto known = kept_.find(place); known != kept_.end()) return &known->second;
  check_interrupt();
  const double shift = step_ * double(place) / coarsest, spread = local_.point()[spread_] + shift;
  const double stretch = std::exp(widening_ * shift);
  const auto is_usable = [](const SmoothDensity::Node& at) {
    return std::isfinite(at.value + at.slope + at.curvature);
  };
  // No step is longer than the life's own spread, over which the curvature can change.
  const double longest = stretch * std::sqrt(failures_ / local_.peak().information(location_, location_));
  SmoothDensity::Node top = node(spread, guess);
  for (int k = 0; k < most_newton_steps && is_usable(top) && top.slope * top.slope > -top.curvature / 16;
       ++k) {
    const double step = std::min(std::abs(top.slope / top.curvature), longest);
    top = node(spread, top.x + (top.slope > 0 ? step : -step));
  }
  if (!is_usable(top) || !(top.curvature < 0)) return nullptr;
  std::vector<SmoothDensity::Node> nodes{top};
  // A slice far down the peak need not be followed as far below its own top.
  const double lowest = std::min(top.value - 4, -fall_ - std::max(std::log(stretch), 0.0));
  for (double direction : {-1.0, 1.0}) {
    double gap = node_step * longest;
    for (int k = 0; k < most_nodes_on_a_side && nodes.back().value > lowest; ++k) {
      const SmoothDensity::Node& last = nodes.back();
      // Far down, an error counts for less and the steps can be longer.
      const double ease = 1 + std::max(top.value - last.value, 0.0) / 8;
      gap = std::min(node_growth * gap,
                     ease * std::min(node_step / std::sqrt(std::abs(last.curvature)), longest / 2));
      const SmoothDensity::Node next = node(spread, last.x + direction * gap);
      if (!is_usable(next)) break;
      nodes.push_back(next);
    }
    if (direction < 0) std::reverse(nodes.begin(), nodes.end());
  }
  if (nodes.size() < 2) return nullptr;
  const double mode = top.x - top.slope / top.curvature;
  return &kept_.emplace(place, Slice{stretch, mode, SmoothDensity(std::move(nodes))}).first->second;
}

const ConditionalPivots::Grid& ConditionalPivots::grid(int halvings) {
  while (int(grids_.size()) <= halvings) {
    const long stride = coarsest >> grids_.size();
    Grid& added = grids_.emplace_back();
    double total = 0;
    for (long place = first_; place <= last_; place += stride) {
      const auto above = kept_.lower_bound(place), below = above->first == place ? above : std::prev(above);
      const Slice* const found = slice(place, (below->second.mode + above->second.mode) / 2);
      if (!found) continue;
      added.push_back({found, std::exp(found->density.log_total() - kept_.at(0).density.log_total())});
      total += added.back().weight;
    }
    for (WeightedSlice& one : added) one.weight /= total;
  }
  return grids_[std::size_t(halvings)];
}

// The chance that location + stretch * offset is at most the age.
ConditionalPivots::Share ConditionalPivots::share_below(const Grid& grid, double age, double offset) {
  Share sum{0, 0, 0};
  for (const auto& [slice, weight] : grid) {
    const SmoothDensity::Share share = slice->density.at(age - slice->stretch * offset);
    sum.below += weight * share.below;
    sum.by_age += weight * share.density;
    sum.by_offset -= weight * share.density * slice->stretch;
  }
  return sum;
}

// The age for a known offset, or minus the offset for a known age. Either makes the share rise.
double ConditionalPivots::solve(bool for_age, double known, double start, double deviate) {
  const double wanted = normal_cdf(deviate), tail = normal_cdf(-std::abs(deviate));
  const double log_odds = std::log(wanted / normal_cdf(-deviate));
  const auto share_at = [&](int halvings, double x) {
    return share_below(grid(halvings), for_age ? x : known, for_age ? known : -x);
  };
  double root = start;
  for (int halvings = step_ == 0 ? 0 : 1;; ++halvings) {
    const auto rising = [&](const double* x, std::size_t, double* value, double* slope) {
      const Share share = share_at(halvings, *x);
      const double below = std::clamp(share.below, 0.0, 1.0);
      *value = std::log(below / (1 - below));
      *slope = (for_age ? share.by_age : -share.by_offset) / (below * (1 - below));
    };
    solve_rising(rising, -largest, largest, &log_odds, 1, &root);
    if (step_ == 0 || halvings == most_halvings) return root;
    if (std::abs(share_at(halvings - 1, root).below - wanted) < settled * tail) return root;
  }
}

double ConditionalPivots::quantile(double estimate, double deviate) {
  return solve(true, estimate - local_.point()[location_], estimate, deviate);
}

// The limit is the fitted life's reliability at the age that has the offset found.
double ConditionalPivots::reliability(double t, double deviate) {
  const Model& life = local_.life();
  const double reference = local_.reference(), centre = local_.point()[location_];
  const double age = life.family().is_life() ? log_ratio(t, reference) : t / reference;
  const double same = centre - solve(false, age, centre - age, deviate);
  return life.family().is_life() ? std::exp(life.probe(reference, same).log_sf)
                                 : life(Function::sf, same * reference);
}

// The slices' weights are the density of the spread's coordinate, and differences give its derivatives.
double ConditionalPivots::spread_at(double deviate) {
  constexpr int halvings = 2;
  const Grid& slices = grid(halvings);
  const double h = step_ / (1 << halvings);
  const auto y = [&](std::size_t k) { return slices[k].slice->density.log_total(); };
  std::vector<SmoothDensity::Node> nodes;
  for (std::size_t k = 2; k + 2 < slices.size(); ++k) {
    nodes.push_back({widening_ * std::log(slices[k].slice->stretch), y(k),
                     (8 * (y(k + 1) - y(k - 1)) - y(k + 2) + y(k - 2)) / (12 * h),
                     (16 * (y(k + 1) + y(k - 1)) - y(k + 2) - y(k - 2) - 30 * y(k)) / (12 * h * h)});
  }
  const double low = nodes.at(0).x, high = nodes.back().x, wanted = normal_cdf(deviate);
  const SmoothDensity marginal(std::move(nodes));
  const auto rising = [&](const double* x, std::size_t, double* value, double* slope) {
    const SmoothDensity::Share share = marginal.at(*x);
    *value = share.below;
    *slope = share.density;
  };
  double shift = 0;
  solve_rising(rising, low, high, &wanted, 1, &shift);
  return local_.point()[spread_] + shift;
}

double ConditionalPivots::parameter(std::size_t i, double deviate) {
  Vector point = local_.point();
  point[i] = i == location_ ? quantile(point[i], deviate) : spread_at(deviate);
  return local_.parameterization().read(point).values[i];
}

std::unique_ptr<ConditionalPivots> conditional_pivots(const Fitted& fitted, LocalLikelihood& local,
                                                      const Deviates& deviates) {
  const Problem& problem = *fitted.problem;
  const Family& family = fitted.fit.model.family();
  if (!family.is_location_scale() && family.weibull_modes() != 1) return nullptr;
  if (fitted.fit.is_fixed(location_of(family)) || problem.fitter().options.max_shape < infinity)
    return nullptr;
  const LifeData& data = *problem.data().rows;
  if (data.failures() > most_failures || !is_stopped_by_failures(data, family.is_life())) return nullptr;
  // The confidence in a requirement is sought on both sides of the level asked for.
  double furthest = 3;
  for (double z : {deviates.below, deviates.above})
    furthest = z < infinity ? std::max(furthest, std::abs(z)) : furthest;
  return std::make_unique<ConditionalPivots>(local, data.failures(), furthest);
}

}  // namespace pywb::core

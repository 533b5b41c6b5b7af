// Each integral is by the trapezoidal rule, from the peak of the integrand outwards until it is negligible.
// For a smooth integrand that converges as fast as a Gauss-Hermite rule, and it stays as good for the
// lopsided integrand of a batch with no failures.
#include "fitting/problems/batches/likelihood.hpp"

#include <cmath>

#include "fitting/problems/life/likelihood.hpp"
#include "fitting/row_likelihood.hpp"
#include "fitting/single_climb.hpp"
#include "models/compositions/random_effect.hpp"

namespace pywb::core {
namespace {

// The step is at most this share of the width of the peak, and the nodes end after this fall in the
// logarithm.
constexpr double share_of_width = 0.75, negligible = 24;
// The peak need be found only to this share of its width.
constexpr double close_enough = 0.05;
constexpr int most_steps = 200;
constexpr std::size_t most_nodes_a_side = 2500;

}  // namespace

LatentLikelihood::LatentLikelihood(const Parameterization& parameterization,
                                   std::vector<std::shared_ptr<Objective>> groups,
                                   std::vector<std::size_t> shifted, double failures)
    : parameterization_(parameterization),
      groups_(std::move(groups)),
      shifted_(std::move(shifted)),
      failures_(std::max(failures, 1.0)) {
  coordinates = parameterization.coordinates();
  has_curved_ridges = true;
}

LatentLikelihood::Node LatentLikelihood::node_at(Objective& group, const Vector& point, double z) {
  const double spread = spread_;
  for (std::size_t i : shifted_) inner_[i] = point[i] + spread * z;
  group.evaluate(inner_, given_);
  Node node{z, std::isfinite(given_.value) ? given_.value - z * z / 2 : -infinity, -z, 1};
  for (std::size_t i : shifted_) {
    node.slope += spread * given_.gradient[i];
    for (std::size_t k : shifted_) node.curvature += spread * spread * given_.information(i, k);
  }
  return node;
}

// Newton's steps, which are doubled on the side where the integrand falls doubly exponentially.
LatentLikelihood::Node LatentLikelihood::peak_of(Objective& group, const Vector& point, double rate) {
  Node here = node_at(group, point, 0);
  double stretch = 1;
  for (int k = 0; k < most_steps && here.value > -infinity; ++k) {
    const double curvature = std::max(here.curvature, 1.0), step = here.slope / curvature;
    if (!(std::abs(step) * std::sqrt(curvature) > close_enough)) break;
    const Node there = node_at(group, point, here.z + stretch * step);
    if (!(there.value > here.value)) {
      stretch /= 4;
      continue;
    }
    const bool has_far_to_go = there.slope * step > 0 && std::abs(there.slope) * rate > there.curvature / 2;
    stretch = has_far_to_go || stretch < 1 ? 2 * stretch : 1;
    here = there;
  }
  return here;
}

// It must be the last node that was evaluated.
void LatentLikelihood::keep(const Node& node, double log_step, double spread) {
  const std::size_t n = inner_.size();
  const double shift = spread * node.z;
  double slope = 0, bend = 0;
  for (std::size_t i : shifted_) slope += shift * given_.gradient[i];
  places_.push_back(node.z);
  const std::size_t first = (places_.size() - 1) * derivative_count(n + 1);
  if (kept_.size() < first + derivative_count(n + 1)) kept_.resize(2 * first + derivative_count(n + 1));
  double* next = &kept_[first];
  *next++ = node.value + log_step;
  for (std::size_t i = 0; i < n; ++i) *next++ = given_.gradient[i];
  *next++ = slope;
  for (std::size_t i = 0; i < n; ++i) {
    for (std::size_t k = 0; k <= i; ++k) *next++ = -given_.information(i, k);
  }
  for (std::size_t k = 0; k < n; ++k) {
    next[k] = 0;
    for (std::size_t i : shifted_) next[k] -= shift * given_.information(i, k);
  }
  for (std::size_t k : shifted_) bend += shift * next[k];
  next[n] = bend + slope;
}

Jets LatentLikelihood::integrand(Objective& group, const Vector& point, double rate) {
  check_interrupt();
  const Node peak = peak_of(group, point, rate);
  const double step =
      std::min(share_of_width / std::sqrt(std::max(peak.curvature, 1.0)), 1.25 * effect_step(rate));
  const double log_step = std::log(step / std::sqrt(2 * pi));
  places_.clear();
  for (double side : {1.0, -1.0}) {
    for (std::size_t k = side < 0; k < most_nodes_a_side; ++k) {
      const Node node = node_at(group, point, peak.z + side * double(k) * step);
      if (k > 0 && !(node.value > peak.value - negligible)) break;
      keep(node, log_step, spread_);
    }
  }
  Jets terms(point.size(), places_.size());
  for (std::size_t q = 0, at = 0; q < terms.size(); ++q) {
    for (std::size_t c = 0; c < terms.columns(); ++c) terms.column(c)[q] = kept_[at++];
  }
  return terms;
}

double LatentLikelihood::move_to(const Vector& point) {
  spread_ = std::exp(point.back());
  inner_.assign(point.begin(), point.end() - 1);
  return spread_ * steepness(parameterization_.family(), parameterization_.values(point).data()).value;
}

void LatentLikelihood::evaluate(const Vector& point, Evaluation& evaluation) {
  const double rate = move_to(point);
  Vector sums(derivative_count(point.size()));
  for (const std::shared_ptr<Objective>& group : groups_) {
    const Jets terms = integrand(*group, point, rate);
    terms.log_sums(terms.size()).add_sums({1}, sums);
  }
  evaluation.value = std::isnan(sums[0]) ? -infinity : sums[0];
  unpack(sums, point.size(), evaluation.gradient, evaluation.information);
  if (has_prior) {
    // A group's mean has about the variance 1 / (its failures times the square of the steepness).
    const Steepness own = steepness(parameterization_.family(), parameterization_.values(point).data());
    Vector slopes(point.size());
    slopes.back() = 2;
    if (own.parameter) slopes[*own.parameter] = 2 * own.power;
    add_logistic_prior(slopes, std::log(failures_ / double(groups_.size())), point, evaluation);
  }
  measure(parameterization_, point, failures_, evaluation);
  evaluation.metric.back() =
      double(groups_.size()) * std::min(rate * rate * failures_ / double(groups_.size()), 1.0);
}

double LatentLikelihood::value_without_effects(const Vector& point) {
  move_to(point);
  double sum = 0;
  for (const std::shared_ptr<Objective>& group : groups_) sum += node_at(*group, point, 0).value;
  return sum;
}

std::vector<std::pair<double, double>> LatentLikelihood::effects(const Vector& point) {
  const double spread = parameterization_.read(point).values.back();
  std::vector<std::pair<double, double>> all;
  for (const std::shared_ptr<Objective>& group : groups_) {
    const Jets terms = integrand(*group, point, move_to(point));
    const double total = terms.log_sums(terms.size()).value(0);
    double mean = 0, squares = 0;
    for (std::size_t q = 0; q < terms.size(); ++q) {
      const double share = std::exp(terms.value(q) - total);
      mean += share * places_[q];
      squares += share * places_[q] * places_[q];
    }
    all.emplace_back(spread * mean, spread * std::sqrt(std::max(squares - mean * mean, 0.0)));
  }
  return all;
}

}  // namespace pywb::core

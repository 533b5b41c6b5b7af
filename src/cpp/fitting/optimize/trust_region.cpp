#include "fitting/optimize/trust_region.hpp"

#include <algorithm>
#include <cmath>

#include "numerics/constants.hpp"
#include "numerics/threads.hpp"

namespace pywb::core {
namespace {

// A pivot of the information, in units of the metric, that is too small to tell from rounding error.
constexpr double least_pivot = 1e-11;
// Where the curvature is weak, rounding error in the gradient keeps steps from shrinking below some such
// size.
constexpr double noisy_step = 1e-5;
constexpr double least_radius = 1e-9;
// This many steps in a row that gain nothing above rounding error are an asymptote.
constexpr int max_idle_steps = 8;
constexpr int max_corrections = 3;
// Across a narrow ridge a short step can still gain much, so there it must also promise less than this.
constexpr double last_gain = 1e-6;

bool is_finite(const Evaluation& evaluation) {
  double sum = evaluation.value;
  for (std::size_t i = 0; i < evaluation.gradient.size(); ++i)
    sum += evaluation.gradient[i] + evaluation.information(i, i);
  return std::isfinite(sum);
}

}  // namespace

void Objective::move(const Vector& point, const Evaluation&, const Vector& step, Vector& moved) const {
  for (std::size_t i = 0; i < point.size(); ++i) moved[i] = point[i] + step[i];
}

// Sets aside the coordinates that press against a bound, and scales the rest. True if any press.
bool TrustRegionNewton::select_free(const Objective& objective, const Vector& point, std::size_t except) {
  bool pressed = false;
  free_.clear();
  unit_.clear();
  for (std::size_t i = 0; i < point.size(); ++i) {
    const Objective::Coordinate& c = objective.coordinates[i];
    if (c.held || i == except) continue;
    if (here_.gradient[i] > 0 ? point[i] >= c.upper : point[i] <= c.lower) {
      pressed = true;
      continue;
    }
    free_.push_back(i);
    unit_.push_back(1 / std::sqrt(here_.metric[i]));
  }
  if (scaled_.size() != free_.size()) scaled_.reset(free_.size());
  for (std::size_t i = 0; i < free_.size(); ++i) {
    for (std::size_t k = 0; k <= i; ++k)
      scaled_(i, k) = here_.information(free_[i], free_[k]) * unit_[i] * unit_[k];
  }
  return pressed;
}

// The step's size as a share of the greatest step, or infinity if the shifted information is not positive
// definite.
double TrustRegionNewton::solve(const Objective& objective, double shift) {
  if (!factors_.factor(scaled_, shift, least_pivot)) return infinity;
  scaled_step_.resize(free_.size());
  for (std::size_t i = 0; i < free_.size(); ++i) scaled_step_[i] = here_.gradient[free_[i]] * unit_[i];
  factors_.solve(scaled_step_.data());
  double size = 0;
  for (std::size_t i = 0; i < free_.size(); ++i) {
    scaled_step_[i] *= unit_[i];
    size = std::max(size, std::abs(scaled_step_[i]) / reach(objective, free_[i]));
  }
  return size;
}

// Raises the shift, from below where it last ended, until the step is not much longer than the radius.
double TrustRegionNewton::damped_step(const Objective& objective, double radius) {
  for (shift_ = std::max(shift_ / 16, 10 * least_pivot); shift_ < 1e300; shift_ *= 4) {
    const double size = solve(objective, shift_);
    if (size <= 2 * radius) return size;
  }
  return infinity;
}

// Forms the step inside the bounds, and returns the gain that the quadratic predicts for it.
double TrustRegionNewton::clip(const Objective& objective, const Vector& point, double factor) {
  step_.assign(point.size(), 0);
  for (std::size_t k = 0; k < free_.size(); ++k) {
    const std::size_t i = free_[k];
    step_[i] = std::clamp(factor * scaled_step_[k], objective.coordinates[i].lower - point[i],
                          objective.coordinates[i].upper - point[i]);
  }
  double gain = 0;
  for (std::size_t i : free_) {
    double slope = here_.gradient[i];
    for (std::size_t k : free_) slope -= 0.5 * here_.information(i, k) * step_[k];
    gain += slope * step_[i];
  }
  return gain;
}

void TrustRegionNewton::take(const Objective& objective, const Vector& point) {
  moved_.resize(point.size());
  objective.move(point, here_, step_, moved_);
  for (std::size_t i : free_) {
    const Objective::Coordinate& c = objective.coordinates[i];
    if (step_[i] == c.lower - point[i]) moved_[i] = c.lower;
    if (step_[i] == c.upper - point[i]) moved_[i] = c.upper;
  }
}

// After a step that fell short of its promise: holds the coordinate that moved most, and climbs a few steps
// in the rest. Along a curved ridge that allows steps many times longer.
void TrustRegionNewton::regain_ridge(Objective& objective, double radius, double predicted) {
  std::size_t lead = free_[0];
  for (std::size_t i : free_) {
    if (std::abs(step_[i]) / reach(objective, i) > std::abs(step_[lead]) / reach(objective, lead)) lead = i;
  }
  const double start = here_.value, shift = shift_;
  std::swap(here_, there_);
  for (int correction = 0; correction < max_corrections; ++correction) {
    fallen_ = moved_;
    select_free(objective, fallen_, lead);
    double size = solve(objective, 0);
    if (size > radius) size = damped_step(objective, radius / 2);
    if (!(size > 0 && size < infinity)) break;
    const double promise = clip(objective, fallen_, 1);
    // Against an exponential wall the true gain is up to twice the promise.
    if (here_.value + 2.1 * promise < start || promise < 0.1 * predicted) break;
    take(objective, fallen_);
    objective.evaluate(moved_, spare_);
    if (!(is_finite(spare_) && spare_.value > here_.value)) {
      moved_ = fallen_;
      break;
    }
    std::swap(here_, spare_);
  }
  std::swap(here_, there_);
  shift_ = shift;
}

End TrustRegionNewton::climb(Objective& objective, Vector& point, double tolerance, int max_steps) {
  cut_short_ = false;
  objective.evaluate(point, here_);
  start_value_ = here_.value;
  if (!is_finite(here_)) {
    here_.value = -infinity;
    return End::abandoned;
  }
  double radius = 1, last_size = infinity;
  shift_ = 0.1;
  int steps = 0;
  for (int idle = 0; steps < max_steps && radius > least_radius && idle < max_idle_steps; ++steps) {
    if (steps % 16 == 15) check_interrupt();
    const End done = select_free(objective, point) ? End::bound : End::regular;
    double size = solve(objective, 0);
    const bool short_step = size <= tolerance || (size < noisy_step && size > last_size / 2);
    if (short_step && !(objective.has_curved_ridges && clip(objective, point, 1) > last_gain)) {
      here_.value += clip(objective, point, 1);
      take(objective, point);
      point.swap(moved_);
      return done;
    }
    last_size = size;
    if (objective.should_abandon(point, here_, steps)) return End::abandoned;
    if (size > 2 * radius) size = damped_step(objective, radius);
    if (!(size > 0 && size < infinity)) break;

    const double predicted = clip(objective, point, std::min(1.0, radius / size));
    size = std::min(size, radius);
    double noise = std::abs(here_.value);
    for (std::size_t i : free_) noise += std::min(here_.metric[i], 1e3);
    noise *= 1e-13;
    if (predicted < -noise) {  // A bound has bent the step.
      radius = size / 4;
      last_size = infinity;
      continue;
    }
    take(objective, point);
    objective.evaluate(moved_, there_);
    if (objective.has_curved_ridges && free_.size() > 1 && predicted > 100 * noise && is_finite(there_) &&
        there_.value - here_.value < 0.7 * predicted) {
      regain_ridge(objective, size, predicted);
    }
    const double gain = is_finite(there_) ? there_.value - here_.value : -infinity;
    // A short Newton step is trusted even where the value is too noisy to confirm its gain.
    const bool unmeasurable = predicted < 100 * noise && gain > -100 * noise;
    if (!(gain > 0 || unmeasurable)) {
      radius = size / 4;
      last_size = infinity;
      continue;
    }
    idle = gain < noise ? idle + 1 : 0;
    if (gain > 0.6 * predicted || unmeasurable) radius = std::min(1.0, std::max(radius, 2.5 * size));
    if (gain < 0.2 * predicted && !unmeasurable) radius = size / 2;
    point.swap(moved_);
    std::swap(here_, there_);
  }
  cut_short_ = steps == max_steps;
  return End::stalled;
}

}  // namespace pywb::core

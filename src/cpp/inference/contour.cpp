#include "inference/contour.hpp"

#include <algorithm>
#include <cmath>

#include "inference/quantity.hpp"
#include "inference/restated_fit.hpp"
#include "numerics/constants.hpp"
#include "numerics/threads.hpp"

namespace pywb::core {
namespace {

// The sections close up towards the two tips, where the edge turns fastest.
constexpr int sections = 40;
constexpr int most_steps = 60, climb_steps = 100;
// In normal deviates, and far finer than a picture can show.
constexpr double root_tolerance = 1e-6, climb_tolerance = 1e-7;

// The likelihood with some further coordinates held.
class Slice : public Objective {
 public:
  Slice(Objective& likelihood, std::initializer_list<std::size_t> held) : likelihood_(likelihood) {
    coordinates = likelihood.coordinates;
    for (std::size_t i : held) coordinates[i].held = true;
  }

  void evaluate(const Vector& point, Evaluation& evaluation) override {
    likelihood_.evaluate(point, evaluation);
  }

  // Moves the free coordinates to their best values, and returns the log-likelihood there.
  double maximise(Vector& point) {
    check_interrupt();
    const auto is_free = [](const Coordinate& coordinate) { return !coordinate.held; };
    if (std::any_of(coordinates.begin(), coordinates.end(), is_free))
      optimizer_.climb(*this, point, climb_tolerance, climb_steps);
    evaluate(point, evaluation_);
    return evaluation_.value;
  }

 private:
  Objective& likelihood_;
  TrustRegionNewton optimizer_;
  Evaluation evaluation_;
};

class Tracer {
 public:
  Tracer(LocalLikelihood& local, double radius) : local_(local), radius_(radius) {}

  // From a point inside the region, the place where it ends along a coordinate that the slice holds.
  Vector edge(Slice& slice, Vector inside, std::size_t i, double step) {
    const Objective::Coordinate& range = slice.coordinates[i];
    double low = miss(slice, inside), high = 0;
    if (low >= 0) return inside;
    Vector outside;
    for (int k = 0;; ++k) {
      outside = inside;
      outside[i] = std::clamp(inside[i] + step, range.lower, range.upper);
      if (outside[i] == inside[i] || k == most_steps) {
        is_closed = false;
        return inside;
      }
      high = miss(slice, outside);
      if (high >= 0) break;
      inside = outside;
      low = high;
      step *= 1.5;
    }
    // False position with Illinois weights, and halving where the likelihood has no value.
    for (int k = 0, side = 0; k < most_steps; ++k) {
      Vector next = inside;
      next[i] += (outside[i] - inside[i]) * (high < infinity ? low / (low - high) : 0.5);
      const double found = miss(slice, next);
      if (std::abs(found) < root_tolerance) return next;
      if (found < 0) {
        if (side < 0) high /= 2;
        low = found;
        inside = next;
      } else {
        if (side > 0) low /= 2;
        high = found;
        outside = next;
      }
      side = found < 0 ? -1 : 1;
    }
    return outside;
  }

  bool is_closed = true;

 private:
  // How far the root of twice the fall in log-likelihood is beyond the region's.
  double miss(Slice& slice, Vector& point) const {
    const double fall = local_.peak().value - slice.maximise(point);
    return std::isnan(fall) ? infinity : std::sqrt(2 * std::max(fall, 0.0)) - radius_;
  }

  LocalLikelihood& local_;
  double radius_;
};

}  // namespace

Contour likelihood_contour(const Fitted& whole, std::size_t first, std::size_t second, double level) {
  require_level(level);
  const Fitted fitted = with_merged_suspensions(whole);
  const auto is_estimated = [&](std::size_t i) {
    return i < fitted.fit.states.size() && fitted.fit.states[i] == ParameterState::estimated;
  };
  if (first == second || !is_estimated(first) || !is_estimated(second) || !fitted.fit.is_maximum())
    throw std::invalid_argument("a contour needs two parameters that were estimated at a regular maximum.");
  LocalLikelihood local = fitted.problem->likelihood_near(fitted.fit, {});
  const auto first_step = [&](std::size_t i) {
    return std::min(1 / std::sqrt(std::abs(local.peak().information(i, i))), local.peak().reach[i]);
  };
  // Chi-squared with two degrees of freedom is exponential.
  Tracer tracer(local, std::sqrt(-2 * std::log1p(-level)));
  Slice ridge(local.objective(), {first}), across(local.objective(), {first, second});
  const Vector least = tracer.edge(ridge, local.point(), first, -first_step(first));
  const Vector greatest = tracer.edge(ridge, local.point(), first, first_step(first));

  std::vector<Vector> points(2 * sections + 1, least);
  points[sections] = greatest;
  Vector middle = least;
  for (int k = 1; k < sections; ++k) {
    middle[first] = least[first] + (greatest[first] - least[first]) * (1 - std::cos(pi * k / sections)) / 2;
    ridge.maximise(middle);
    points[k] = tracer.edge(across, middle, second, -first_step(second));
    points[2 * sections - k] = tracer.edge(across, middle, second, first_step(second));
  }
  Contour contour{{}, {}, tracer.is_closed};
  for (const Vector& point : points) {
    const Vector values = local.parameterization().read(point).values;
    contour.first.push_back(values[first]);
    contour.second.push_back(values[second]);
  }
  return contour;
}

}  // namespace pywb::core

#include "inference/several/moving_lives.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "numerics/roots.hpp"
#include "numerics/threads.hpp"

namespace pywb::core {
namespace {

// The logarithm of an age stays within this.
constexpr double furthest_log_age = 700;
// A mean is the trapezoidal rule over w = log H, in which every life has the density exp(w - e^w). These
// nodes give it to about 1e-6, which is ample for its limits.
constexpr double first_node = -12, node_step = 0.4;
constexpr int mean_nodes = 44;

// Adds a times the transpose of b to a square matrix.
void add_outer(Matrix& sum, double weight, const Vector& a, const Vector& b) {
  for (std::size_t i = 0; i < sum.size(); ++i) {
    const double factor = weight * a[i];
    for (std::size_t k = 0; k < sum.size() && factor != 0; ++k) sum(i, k) += factor * b[k];
  }
}

Curvature zero_like(const Curvature& other) {
  return {0, Vector(other.gradient.size()), Matrix(other.hessian.size())};
}

Curvature cumulative_of(Failing chance) {
  const double working = chance.working, failed = chance.failed.value;
  chain(chance.failed, failed < working ? -std::log1p(-failed) : -std::log(working), 1 / working,
        1 / (working * working));
  return std::move(chance.failed);
}

}  // namespace

void chain(Curvature& y, double value, double slope, double curvature) {
  for (std::size_t i = 0; i < y.hessian.cells().size(); ++i) y.hessian.data()[i] *= slope;
  add_outer(y.hessian, curvature, y.gradient, y.gradient);
  for (double& one : y.gradient) one *= slope;
  y.value = value;
}

void add(Curvature& sum, double weight, const Curvature& term) {
  sum.value += weight * term.value;
  for (std::size_t i = 0; i < sum.gradient.size(); ++i) sum.gradient[i] += weight * term.gradient[i];
  for (std::size_t i = 0; i < sum.hessian.cells().size(); ++i)
    sum.hessian.data()[i] += weight * term.hessian.data()[i];
}

// Dividing first keeps the square of a tiny value out of the second derivatives.
void take_log(Curvature& y) {
  const double value = y.value;
  chain(y, value, 1 / value, 0);
  chain(y, std::log(value), 1, -1);
}

Curvature without_age(Curvature y) {
  const std::size_t last = y.gradient.size() - 1;
  y.gradient[last] = 0;
  for (std::size_t i = 0; i < y.hessian.size(); ++i) {
    y.hessian(i, last) = 0;
    y.hessian(last, i) = 0;
  }
  return y;
}

Failing through(const Diagram& diagram, const std::vector<Failing>& parts) {
  std::vector<Chances> chances;
  for (const Failing& part : parts) chances.push_back({part.failed.value, part.working});
  Curvature sum = zero_like(parts[0].failed);
  const DiagramValue found = diagram.at(chances, sum.hessian.size() > 0);
  for (std::size_t i = 0; i < parts.size(); ++i) add(sum, found.slopes[i], parts[i].failed);
  for (std::size_t i = 0; i < found.curvature.size(); ++i) {
    Vector others(sum.gradient.size());
    for (std::size_t j = 0; j < parts.size(); ++j) {
      for (std::size_t k = 0; k < others.size(); ++k)
        others[k] += found.curvature(i, j) * parts[j].failed.gradient[k];
    }
    add_outer(sum.hessian, 1, parts[i].failed.gradient, others);
  }
  sum.value = found.whole.failed;
  return {std::move(sum), found.whole.working};
}

Curvature level_of(Failing chance) {
  Curvature level = cumulative_of(std::move(chance));
  take_log(level);
  return level;
}

void MovingLives::add(const Source* source, const SourceCoordinates& coordinates) {
  places_[source] = {&coordinates, size()};
  point_.insert(point_.end() - 1, coordinates.origin.begin(), coordinates.origin.end());
  steps_.insert(steps_.end() - 1, coordinates.steps.begin(), coordinates.steps.end());
  bounds_.insert(bounds_.end() - 1, coordinates.bounds.begin(), coordinates.bounds.end());
}

const MovingLives::Place* MovingLives::place_of(const Part& part) const {
  const auto found = places_.find(part.source.get());
  return found == places_.end() ? nullptr : &found->second;
}

bool MovingLives::is_perfect(const Part& part) const {
  const Place* const place = place_of(part);
  return place && !place->coordinates;
}

Vector MovingLives::point_of(const Place& place) const {
  const double* const first = &point_[place.first];
  return Vector(first, first + place.coordinates->origin.size());
}

Curvature MovingLives::constant(double value, Order wanted) const {
  return {value, Vector(wanted == Order::age ? 1 : point_.size()),
          Matrix(wanted == Order::second ? point_.size() : 0)};
}

Model MovingLives::life(const Part& part) const {
  // For want of a life that never ends.
  constexpr double next_to_no_failures = 1e-200;
  if (is_perfect(part)) return life_expecting(*part.source->without_failures, next_to_no_failures);
  if (const Place* const place = place_of(part))
    return place->coordinates->life(point_of(*place), part.condition);
  if (!part.diagram) return part.life;
  Vector values;
  for (const Part& one : part.inside) {
    const Model own = life(one);
    values.insert(values.end(), own.values().begin(), own.values().end());
  }
  return Model(part.life.shared_family(), std::move(values));
}

Curvature MovingLives::level(const Part& leaf, double x, Order wanted) {
  if (is_perfect(leaf)) return constant(-infinity, wanted);
  const Place* const place = place_of(leaf);
  Curvature own;
  if (place && place->coordinates->level(point_of(*place), leaf.condition, x, own)) {
    Curvature all = constant(own.value, wanted);
    const std::size_t last = own.gradient.size() - 1;
    const auto whole = [&](std::size_t i) { return i == last ? all.gradient.size() - 1 : place->first + i; };
    for (std::size_t i = wanted == Order::age ? last : 0; i <= last; ++i) {
      all.gradient[whole(i)] = own.gradient[i];
      for (std::size_t k = 0; k <= last && wanted == Order::second; ++k)
        all.hessian(whole(i), whole(k)) = own.hessian(i, k);
    }
    return all;
  }
  if (wanted == Order::age) {
    const Model model = life(leaf);
    const double age = std::exp(x), cumulative = model(Function::cumhazard, age);
    return {std::log(cumulative), {age * model(Function::hazard, age) / cumulative}, Matrix()};
  }
  std::vector<std::size_t> moved;
  add_moved(leaf, moved);
  moved.push_back(size());
  point_.back() = x;
  return differenced(
      moved, [&] { return std::log(life(leaf)(Function::cumhazard, std::exp(point_.back()))); }, wanted);
}

Failing MovingLives::failing(const Part& part, double x, Order wanted) {
  if (part.diagram) {
    std::vector<Failing> inside;
    for (const Part& one : part.inside) inside.push_back(failing(one, x, wanted));
    return through(*part.diagram, inside);
  }
  Curvature own = level(part, x, wanted);
  const double cumulative = std::exp(own.value), working = std::exp(-cumulative), rate = cumulative * working;
  if (cumulative == 0 || working == 0) return {constant(1 - working, wanted), working};
  chain(own, -std::expm1(-cumulative), rate, rate * (1 - cumulative));
  return {std::move(own), working};
}

Curvature MovingLives::cumulative_hazard(const Part& part, double x, Order wanted) {
  return x == -infinity ? constant(0, wanted) : cumulative_of(failing(part, x, wanted));
}

// By differentiating the equation that defines the age.
Curvature MovingLives::log_age(const Part& part, const Curvature& cumulative, double& x, Order wanted) {
  check_interrupt();
  Curvature sought = cumulative;
  take_log(sought);
  const auto level_at = [&](const double* places, std::size_t n, double* value, double* slope) {
    for (std::size_t k = 0; k < n; ++k) {
      const Curvature there = level_of(failing(part, places[k], Order::age));
      value[k] = there.value;
      slope[k] = there.gradient[0];
    }
  };
  double found = x;
  solve_rising(level_at, -furthest_log_age, furthest_log_age, &sought.value, 1, &found);
  if (!(std::abs(found) < furthest_log_age)) return constant(found * infinity, wanted);
  x = found;
  Curvature out = level_of(failing(part, x, wanted));
  const std::size_t n = out.gradient.size() - 1;
  const double slope = out.gradient[n];
  core::add(out, -1, sought);
  Vector& q = out.gradient;
  Matrix& h = out.hessian;
  for (double& one : q) one /= -slope;
  for (std::size_t i = 0; i < n && h.size() > 0; ++i) {
    for (std::size_t k = 0; k < n; ++k)
      h(i, k) = -(h(i, k) + h(i, n) * q[k] + h(k, n) * q[i] + h(n, n) * q[i] * q[k]) / slope;
  }
  out.value = x;
  return without_age(std::move(out));
}

Curvature MovingLives::log_mean(const Part& part, double given, Order wanted) {
  const Curvature reached = without_age(cumulative_hazard(part, std::log(given), wanted));
  Curvature sum = constant(0, wanted);
  double x = given > 0 ? std::log(given) : 0;
  for (int k = 0; k < mean_nodes; ++k) {
    const double further = std::exp(first_node + node_step * k);
    Curvature cumulative = reached;
    cumulative.value += further;
    Curvature age = log_age(part, cumulative, x, wanted);
    const double value = std::exp(age.value);
    if (value == infinity) return constant(infinity, wanted);
    chain(age, value - given, value, value);
    core::add(sum, node_step * further * std::exp(-further), age);
  }
  take_log(sum);
  return sum;
}

void MovingLives::add_moved(const Part& leaf, std::vector<std::size_t>& moved) const {
  const Place* const place = place_of(leaf);
  if (!place || !place->coordinates) return;
  for (std::size_t i = place->first; i < place->first + place->coordinates->origin.size(); ++i) {
    if (!bounds_[i].held && std::find(moved.begin(), moved.end(), i) == moved.end()) moved.push_back(i);
  }
}

Curvature MovingLives::differenced(const std::vector<Part>& parts, const std::function<double()>& function,
                                   Order wanted) {
  std::vector<std::size_t> moved;
  for (const Part* leaf : leaves_of(parts)) add_moved(*leaf, moved);
  return differenced(moved, function, wanted);
}

Curvature MovingLives::differenced(const std::vector<std::size_t>& moved,
                                   const std::function<double()>& function, Order wanted) {
  Curvature out = constant(function(), wanted);
  if (!std::isfinite(out.value) || wanted == Order::age) return out;
  Vector start, step, ahead;
  for (std::size_t i : moved) {
    start.push_back(point_[i]);
    step.push_back(point_[i] + steps_[i] > bounds_[i].upper ? -steps_[i] : steps_[i]);
  }
  const auto change = [&](std::size_t a, double multiple, std::size_t b) {
    point_[moved[b]] = start[b] + step[b];
    point_[moved[a]] = start[a] + multiple * step[a];
    const double there = function();
    point_[moved[a]] = start[a];
    point_[moved[b]] = start[b];
    return there - out.value;
  };
  for (std::size_t a = 0; a < moved.size(); ++a) {
    const std::size_t i = moved[a];
    const bool is_central = start[a] - step[a] >= bounds_[i].lower && start[a] - step[a] <= bounds_[i].upper;
    ahead.push_back(change(a, 1, a));
    const double other = change(a, is_central ? -1 : 2, a);
    out.gradient[i] = (is_central ? ahead[a] - other : 4 * ahead[a] - other) / (2 * step[a]);
    if (wanted != Order::second) continue;
    out.hessian(i, i) = (is_central ? ahead[a] + other : other - 2 * ahead[a]) / (step[a] * step[a]);
    for (std::size_t b = 0; b < a; ++b) {
      out.hessian(i, moved[b]) = (change(a, 1, b) - ahead[a] - ahead[b]) / (step[a] * step[b]);
      out.hessian(moved[b], i) = out.hessian(i, moved[b]);
    }
  }
  return out;
}

}  // namespace pywb::core

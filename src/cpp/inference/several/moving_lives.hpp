// The lives of several sources as functions of all their coordinates together, with derivatives.
#pragma once

#include <functional>
#include <unordered_map>
#include <vector>

#include "inference/several/coordinates.hpp"

namespace pywb::core {

// The last derivative is always that in the logarithm of the age, and for `age` it is the only one.
enum class Order { age, first, second };

// Replaces y by f(y), given the value, the slope and the curvature of f.
void chain(Curvature& y, double value, double slope, double curvature);
void add(Curvature& sum, double weight, const Curvature& term);
void take_log(Curvature& y);
// The same at an age that does not move.
Curvature without_age(Curvature y);

// A chance of failure, with its derivatives, and that of the opposite.
struct Failing {
  Curvature failed;
  double working;
};

// That of a system, from those of its parts.
Failing through(const Diagram& diagram, const std::vector<Failing>& parts);
// Its log(-log(working)).
Curvature level_of(Failing chance);

// It is for one thread at a time, and keeps references to the coordinates.
class MovingLives {
 public:
  // The source's coordinates come after those that were added earlier. One that is never added stays at its
  // estimate.
  void add(const Source* source, const SourceCoordinates& coordinates);
  // Its lives never fail.
  void make_perfect(const Source* source) { places_[source] = {}; }
  bool is_perfect(const Part& part) const;

  std::size_t size() const { return point_.size() - 1; }
  void move_to(const Vector& point) { std::copy(point.begin(), point.end(), point_.begin()); }
  // A quantity that does not move.
  Curvature constant(double value, Order wanted) const;

  Model life(const Part& part) const;
  // At the age e^x.
  Failing failing(const Part& part, double x, Order wanted);
  Curvature cumulative_hazard(const Part& part, double x, Order wanted);
  // The logarithm of the age at which the cumulative hazard reaches a value. `x` is a guess, and then that
  // age.
  Curvature log_age(const Part& part, const Curvature& cumulative, double& x, Order wanted);
  // That of the mean life, or of the mean life that remains once the cumulative hazard has reached a value.
  Curvature log_mean(const Part& part, double given, Order wanted);
  // Any smooth function of these parts' lives, by differences.
  Curvature differenced(const std::vector<Part>& parts, const std::function<double()>& function,
                        Order wanted);

 private:
  struct Place {
    const SourceCoordinates* coordinates = nullptr;
    std::size_t first = 0;
  };

  const Place* place_of(const Part& part) const;
  Vector point_of(const Place& place) const;
  Curvature level(const Part& leaf, double x, Order wanted);
  Curvature differenced(const std::vector<std::size_t>& moved, const std::function<double()>& function,
                        Order wanted);
  void add_moved(const Part& leaf, std::vector<std::size_t>& moved) const;

  std::unordered_map<const Source*, Place> places_;
  // Each ends with that of the logarithm of the age.
  Vector point_{0}, steps_{1e-4};
  std::vector<Objective::Coordinate> bounds_{{-infinity, infinity, 1}};
};

}  // namespace pywb::core

// The coordinates in which a family is searched. They are free of the unit of time, and on a scale, such as
// the logarithm, on which the likelihood is as near to quadratic as a general rule can make it.
//
//   Parameterization weibulls(weibull(), Frame{1000}, {not_a_number, not_a_number});  // The unit is 1000
//   hours. Vector point = weibulls.point({2, 0.5});      // {log 2, log 0.5} Vector values =
//   weibulls.read(point).values;  // {2, 500}
#pragma once

#include "fitting/optimize/trust_region.hpp"
#include "models/family.hpp"

namespace pywb::core {

// What the limits and the coordinates take from the data.
struct Frame {
  double unit = 1;  // The sample's unit of time, in that of the user's parameters.
  double first_dead = 0, last_alive = 1;
  double low_shape = 1, high_shape = 1;  // Limits on shapes are multiples of these.
  double max_shape = infinity;
  double first_spacing = infinity;  // From the first failure to the next, or to age 0 if that is nearer.
};

// The values of the same distribution once all ages are multiplied by e^log_factor.
Vector rescaled(const Family& family, Vector values, double log_factor);

class Parameterization {
 public:
  // `held` has the user's value of each parameter that is not searched, and NaN for the rest.
  Parameterization(FamilyPtr family, const Frame& frame, Vector held);

  const Family& family() const { return *family_; }
  const FamilyPtr& shared_family() const { return family_; }
  const Frame& frame() const { return frame_; }
  const Vector& held() const { return held_; }
  std::size_t size() const { return held_.size(); }
  const std::vector<Objective::Coordinate>& coordinates() const { return coordinates_; }

  // Records the parameters in the sample's unit as functions of new variables, the coordinates. A program
  // made of them takes `settings(point)`.
  static Exprs record(const Family& family, Exprs& variables);
  const Vector& settings(const Vector& point) const;

  // From values in the sample's unit to the nearest point inside the limits, and back.
  Vector point(const Vector& values) const;
  Vector values(const Vector& point) const;

  // The held values in the sample's unit, as far as they are known before the search.
  Vector held_values() const;

  // The longest step that is safe in a coordinate.
  double reach(std::size_t i, double x) const;

  enum class Place {
    inside,
    edge,        // At an end that belongs to the parameter's range, such as lam = 0.
    constraint,  // At the user's max_shape.
    limit,       // At a limit of the search.
  };
  Place place(std::size_t i, double x) const;

  // The parameters in the user's unit. `jacobian` has the derivatives in the coordinates of each value
  // divided by its `unit`, which keeps them in range.
  struct Reading {
    Vector values, unit;
    Matrix jacobian;
    bool representable;
  };
  Reading read(const Vector& point) const;

 private:
  double coordinate(std::size_t i, double value) const;
  void set_limits(std::size_t i);
  void hold(std::size_t i);
  void share_weights();
  Vector evaluate(const Vector& point) const;

  FamilyPtr family_;
  Frame frame_;
  Vector held_, origin_;
  std::vector<Objective::Coordinate> coordinates_;
  mutable Vector settings_;
};

}  // namespace pywb::core

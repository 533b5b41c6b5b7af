// What the terms of a regression do to a life.
#pragma once

#include <cmath>
#include <vector>

#include "models/family.hpp"

namespace pywb::core {

// A term adds to the logarithm of one of these. The hazard serves only a Weibull or an exponential life.
enum class ActsOn { scale, shape, hazard };

// The place of the shape or the spread, if the logarithm of the life has just a location and a scale.
inline std::optional<std::size_t> shape_place(const Family& family) {
  for (std::size_t i = 0; i < family.size() && family.size() == 2 && family.is_location_scale(); ++i) {
    if (const Role role = family.parameters()[i].role; role == Role::shape || role == Role::spread) return i;
  }
  return {};
}

// The sums of the terms, for a number or a recorded formula.
template <class T>
class Effects {
 public:
  void add(ActsOn target, const T& term) {
    T& sum = target == ActsOn::scale ? on_scale_ : target == ActsOn::shape ? on_shape_ : on_hazard_;
    sum = sum + term;
    has_shape_ |= target == ActsOn::shape;
    has_hazard_ |= target == ActsOn::hazard;
  }

  // Changes the shape, and returns the rise in the logarithm of the scale. An exponential's shape is null.
  T apply(T* shape) const {
    using std::exp;
    if (has_shape_) *shape = *shape * exp(on_shape_);
    if (!has_hazard_) return on_scale_;
    return on_scale_ - (shape ? on_hazard_ / *shape : on_hazard_);
  }

  // The same for the values of a family that has one mode.
  T apply(const Family& family, T* values) const {
    const std::optional<std::size_t> place = has_shape_ || has_hazard_ ? shape_place(family) : std::nullopt;
    return apply(place ? values + *place : nullptr);
  }

 private:
  T on_scale_ = 0, on_shape_ = 0, on_hazard_ = 0;
  bool has_shape_ = false, has_hazard_ = false;
};

}  // namespace pywb::core

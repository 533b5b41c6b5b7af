// A family's parameters: their names, the values that they may take, and how a fit treats them.
#pragma once

#include <string>
#include <vector>

#include "numerics/constants.hpp"

namespace pywb::core {

struct Range {
  double low = 0, high = infinity;
  bool has_low = false, has_high = false;  // Whether the ends themselves are allowed.
  bool has_zero = true;

  bool contains(double value) const {
    return (has_low ? value >= low : value > low) && (has_high ? value <= high : value < high) &&
           (has_zero || value != 0);
  }
};

// A change of the unit of time multiplies a parameter by its factor to the power
// power + p[plus] - p[minus]. The two places count from the parameter's own, and 0 is none.
struct Dimension {
  double power = 0;
  int plus = 0, minus = 0;

  bool has_exponent() const { return plus != 0 || minus != 0; }
  bool is_none() const { return power == 0 && !has_exponent(); }
};

enum class Role {
  form,          // Searched between its own limits.
  shape,         // An exponent of time. Its limits are multiples of the Weibull shape of the data.
  spread,        // The reciprocal of one.
  scale,         // A scale or a coefficient, which may be of any size.
  rate,          // The lam of e^(lam t), which acts like a shape.
  location,      // A place on the axis of time.
  log_location,  // The logarithm of a scale.
  threshold,     // No failure comes before it.
  ceiling,       // No unit outlives it.
  cusp,          // A place at which the likelihood is not smooth whenever it passes a failure.
  reciprocal,    // The family is smooth in its reciprocal, through 0.
  weight,        // One of a run that sums to 1.
  known,         // Part of the structure: a fit takes it from the instance that it is given.
  latent,        // The spread of an effect that was not observed. It may be 0.
  redundant,     // No data can separate it from another, so a fit holds it at 1.
};

struct Parameter {
  std::string name;
  Range range;
  Role role;
  Dimension dimension{};
  double least = 0, most = infinity;  // The limits of a search, when the greatest age is 1.

  // Throws std::invalid_argument with the name, the value and the range.
  void check(const std::string& family, double value) const;
};

using Parameters = std::vector<Parameter>;

namespace param {

constexpr Range positive{}, non_negative{0, infinity, true}, real{-infinity, infinity};

Parameter shape(std::string name);
Parameter scale(std::string name, Dimension dimension = {1});
Parameter form(std::string name, double least = 1e-4, double most = 1e6, Range range = positive);
Parameter rate(std::string name);
Parameter place(std::string name, Role role = Role::location);

// The a of a t^b, where b is `exponent` places further on.
inline Parameter coefficient(std::string name, int exponent) {
  return scale(std::move(name), {0, 0, exponent});
}

}  // namespace param

// Shapes are searched within this factor of the shape of a Weibull fit, unless the user sets a ceiling.
constexpr double shape_range = 250;

// The run of weights that holds parameter i: its first place, and the place after its last.
std::pair<std::size_t, std::size_t> weight_run(const Parameters& parameters, std::size_t i);

// "shape[2]"
inline std::string indexed(const std::string& name, std::size_t i) {
  return name + "[" + std::to_string(i) + "]";
}

}  // namespace pywb::core

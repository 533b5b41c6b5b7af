// How a stress enters the logarithm of the scale.
#pragma once

#include <stdexcept>
#include <string>

#include "models/effects.hpp"
#include "numerics/constants.hpp"
#include "numerics/matrix.hpp"

namespace pywb::core {

enum class Law {
  arrhenius,      // 1 / kelvin
  power,          // log stress
  linear,         // The stress itself.
  level,          // 1 at one level of a factor, and 0 at the others.
  log_kelvin,     // Eyring's law is Arrhenius's and this, with a coefficient of -1.
  effectiveness,  // log(1 - stress). It acts on the hazard, with a coefficient of 1.
};

struct Stress {
  std::string name;
  Law law;
  double zero = 0, degree = 1;  // A temperature is (value - zero) * degree in kelvin.
  bool stepped = false;         // It has a value for each step, and not for each row.
  double fixed = not_a_number;  // The coefficient, if it is known.
  ActsOn target = ActsOn::scale;
  bool is_covariate = false;  // Messages then call it that.

  std::string noun() const { return is_covariate ? "covariate" : "stress"; }

  // The law's function. Throws std::invalid_argument for a value that it cannot take.
  double coded(double value) const;
  double decoded(double x) const;
};

}  // namespace pywb::core

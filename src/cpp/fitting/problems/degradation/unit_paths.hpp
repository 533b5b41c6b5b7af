// One unit's readings against its own path.
#pragma once

#include <array>

#include "fitting/problems/degradation/setting.hpp"
#include "numerics/jets.hpp"

namespace pywb::core {

using Coefficients = std::array<double, 2>;

// What a unit's readings say of its coefficients, as a normal distribution about the most probable pair. In
// the standard deviates z of the population, its information is R R', where R is lower triangular.
struct UnitMode {
  Coefficients z, coefficients;
  double r11, r21, r22;
};

// The units of a fit with random paths, under one set of values. It keeps references to its arguments.
class UnitPaths {
 public:
  // The values are the life's parameters, the slopes, and the error of a reading.
  UnitPaths(const PathSetting& setting, const PathStart& start, const Vector& values);

  // NaN if the path is not finite there.
  UnitMode mode(std::size_t unit) const;
  Coefficients coefficients_at(const Coefficients& z) const;
  // The sum of the squares that are left at each of these pairs of coefficients. Its variables are those two,
  // and the power if the path has one.
  Jets squares(std::size_t unit, const Vector& first, const Vector& second) const;
  // Half the Hessian of those squares in the two coefficients, less the part that the residuals multiply.
  std::array<double, 3> information(std::size_t unit, const Coefficients& at) const;
  // At ages in the setting's unit.
  Vector path(std::size_t unit, const Coefficients& at, const Vector& ages) const;
  // The rise in the logarithm of the unit's life from its stress.
  double gain(std::size_t unit) const { return setting_.gain(unit, &values_[slopes_]); }

 private:
  enum Output : std::size_t { heights, gauss_newton, exact };
  const Program& program(Output output) const;
  std::array<double, 6> linearised(std::size_t unit, const Coefficients& at) const;
  Vector settings(std::size_t unit) const;

  const PathSetting& setting_;
  const PathStart& start_;
  const Vector& values_;
  std::size_t slopes_;
  double l11_, l21_, l22_;  // The Cholesky factor of the coefficients' covariance.
};

}  // namespace pywb::core

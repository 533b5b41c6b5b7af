// A life under a stress, which multiplies its scale, and after fixes, which multiply its hazard.
#pragma once

#include "models/effects.hpp"
#include "models/model.hpp"

namespace pywb::core {

// What one failure mode is put through.
struct Duty {
  Vector x{};                     // The logarithm of its scale rises by the sum of these times its slopes.
  double remaining = 1;           // The share of its hazard that the fixes leave.
  std::vector<ActsOn> targets{};  // What each of `x` acts on. If it is empty, all act on the scale.
};

// Its parameters are the base's, and then each mode's slopes. With several modes, the base is a poly-Weibull.
FamilyPtr stressed(FamilyPtr base, std::vector<Duty> modes);

// The same life, with these shares of its hazard left: one for the whole, or one for each Weibull mode.
// Throws std::invalid_argument if they differ and the life has no such modes.
FamilyPtr after_fixes(FamilyPtr base, const Vector& remaining);

// The same for one distribution, and quick enough for each of many draws. With no shares it is unchanged.
Model after_fixes(const Model& life, const Vector& remaining);

// A slope is searched up to this size. It is the change in log life for one standard deviation of its stress.
constexpr double max_slope = 200;

}  // namespace pywb::core

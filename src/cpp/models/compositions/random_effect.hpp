// A life that is mixed over a normal effect that was not observed, such as that of a batch. The effect shifts
// the logarithm of a life, and the value itself of a distribution on the whole line.
#pragma once

#include <algorithm>

#include "models/compositions/composition.hpp"

namespace pywb::core {

// Its last parameter is the effect's standard deviation, "sd".
CompositionPtr random_effect(FamilyPtr base);

// The same with the base's own names, and "batch_sd". A thread keeps the last that it asked for.
FamilyPtr with_batch_effect(const FamilyPtr& base);

// That parameter for this base. A search takes it on a log scale, whose lower end stands for 0.
Parameter effect_spread(std::string name, const Family& base);

// How fast the family's functions change with the effect, and the parameter that sets that, if any does.
struct Steepness {
  double value = 1;
  std::optional<std::size_t> parameter{};
  double power = 0;  // The value goes as this power of that parameter.
};
Steepness steepness(const Family& family, const double* values);

// The step of the trapezoidal rule over a standard normal effect, if the integrand changes at this rate. The
// rule's error falls exponentially as the step shrinks, and is about 1e-9 here.
inline double effect_step(double rate) { return std::clamp(0.45 / rate, 0.004, 0.6); }

// The effects are followed to this many standard deviations.
constexpr double effect_reach = 8.5;

}  // namespace pywb::core

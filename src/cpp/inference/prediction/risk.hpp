// Each unit's chance of failing soon, given the age that it has reached.
#pragma once

#include "inference/scoring.hpp"

namespace pywb::core {

// Throws std::invalid_argument for a time that is not positive, or an age that is negative or not finite.
void require_ages(const double* ages, std::size_t count, double ahead);

Vector risks_under(const Model& life, const Vector& ages, double ahead);

// The reliability over the time ahead of units of these ages, with its limits.
using ReliabilityLimits = std::function<Scores(const Vector& ages)>;

// Limits are costly, and change smoothly with the age. So among many ages they are found at a few dozen, and
// interpolated. Without an estimate of the life the values are interpolated too.
Scores risks_with_limits(const std::optional<Model>& estimate, const Vector& ages, double ahead,
                         const ReliabilityLimits& limits);

}  // namespace pywb::core

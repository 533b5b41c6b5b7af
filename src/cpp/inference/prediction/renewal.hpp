// Renewals: the failures at one position, where each unit that fails is replaced by a new one.
#pragma once

#include "inference/prediction/uncertain_life.hpp"

namespace pywb::core {

// Throws std::invalid_argument unless the life is continuous and is not negative.
void require_renewable(const Model& life);

// The expected number by the time t, to about 1e-7 for a smooth life and 1e-4 for one with kinks. Throws
// ConvergenceError if the lives vary too widely for that.
double renewal_function(const Model& life, double t);

// The same at 0 and at each of so many even steps up to `end`, without the extrapolation that makes it
// accurate.
Vector renewal_curve(const Model& life, double end, std::size_t steps);

// The value is at the estimate, or the median of a posterior. The limits are NaN for a life that is known.
Intervals renewals(const UncertainLife& life, const Vector& times, double level);

// The fewest spares that so many positions, all new now, will not use up by t with that probability. It
// includes the error of the life.
double spares(const UncertainLife& life, double t, double units, double level);

// The same for positions whose units have these ages now. A spare is new when it is fitted.
double spares_for_fleet(const UncertainLife& life, double t, const Vector& ages, const Vector& units,
                        double level);

// The two of the draws' values that cut off equal tails, and then their median. It reorders them.
std::array<double, 3> limits_and_median(Vector& values, double level);

}  // namespace pywb::core

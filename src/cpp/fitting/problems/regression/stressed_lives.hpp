// The life of the units on each row of a regression, at the stresses that they were given.
#pragma once

#include "fitting/problems/regression/likelihood.hpp"
#include "fitting/simulation/row_lives.hpp"

namespace pywb::core {

// `centred` has the family's values at the centre of the stresses, and then the slopes.
std::unique_ptr<RowLives> stressed_lives(const StressTest& test, const Vector& centred);

}  // namespace pywb::core

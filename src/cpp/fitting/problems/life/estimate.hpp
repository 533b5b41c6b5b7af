// From where a search ended to a Fit, with its status and notes.
#pragma once

#include "fitting/fit.hpp"
#include "fitting/problems/life/search.hpp"

namespace pywb::core {

// The fit at a finished local maximum of this outcome. `unit` is that of its parameters, in the unit of the
// data; unless it is NaN, and also if a parameter is out of range, the model comes inside `Scaled`.
Fit fit_at(const Outcome& outcome, const LocalMaximum& maximum, const LifeData& data, double unit,
           int workers);

// Adds a note if a climb of the multistart ended far above the fit, and returns whether it did.
bool note_higher_end(Fit& fit, Multistart& multistart);

}  // namespace pywb::core

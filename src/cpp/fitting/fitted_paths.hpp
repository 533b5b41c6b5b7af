// What a model of degradation says of each unit. Each of these takes a problem from `degradation_problem`.
#pragma once

#include <optional>

#include "fitting/degradation.hpp"

namespace pywb::core {

const Readings& readings_of(const Problem& problem);
PathForm form_of(const Problem& problem);
// What had to be assumed about the readings.
const Remarks& path_remarks(const Problem& problem);

// A unit's most probable path at these ages. A process goes on from its last reading, and a specimen has the
// typical curve at its stresses.
Vector fitted_path(const Fitted& fitted, std::size_t unit, const Vector& ages);

// For each reading, in their sorted order, a deviate that is about standard normal under the model. It is NaN
// for one that is censored, or is no observation.
Vector path_residuals(const Fitted& fitted);

// How far the readings go.
struct PathReach {
  double share;  // Of the way to the threshold, for the unit that went furthest.
  double age;    // The greatest that any unit reached, as an age under the condition.
};

PathReach path_reach(const Fitted& fitted, const Condition& condition);

// A unit's life given its own readings, under one set of values.
struct UnitLife {
  Model life;
  double reached;  // The age of its last reading, on that life's own clock.
};

// Nothing if its last reading is at the threshold or past it.
std::optional<UnitLife> unit_life(const Problem& problem, const Model& fitted, std::size_t unit);

}  // namespace pywb::core

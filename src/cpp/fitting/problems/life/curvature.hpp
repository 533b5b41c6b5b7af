// What the information at the end of a climb says: whether it is a maximum, and how well it is determined.
#pragma once

#include "fitting/conclude.hpp"
#include "fitting/problems/life/likelihood.hpp"

namespace pywb::core {

// A maximum that is not held by a limit of the search.
bool is_regular(const Parameterization& parameterization, const LocalMaximum& maximum);

// Marks a local maximum as stalled if it lies on a flat ridge. `again` climbs from a point.
void confirm(const Parameterization& parameterization, LocalMaximum& maximum,
             const std::function<LocalMaximum(const Vector&)>& again);

// The state of each of the parameterization's parameters.
std::vector<ParameterState> states_at(const Parameterization& parameterization, const Vector& point);

// What `conclude` needs. It keeps references to both.
SearchEnd search_end(const LocalMaximum& maximum, const Parameterization::Reading& reading);

// The coordinate along which the likelihood is flattest.
std::size_t flattest(const Parameterization& parameterization, const LocalMaximum& maximum);

}  // namespace pywb::core

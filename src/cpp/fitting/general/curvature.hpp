// What the information at the end of a climb says: whether it is a maximum, and how well it is determined.
#pragma once

#include "fitting/fit.hpp"
#include "fitting/general/landscape.hpp"

namespace pywb::core {

// A maximum that is not held by a limit of the search.
bool is_regular(const Chart& chart, const Summit& summit);

// Marks a summit as stalled if it lies on a flat ridge. `again` climbs from a point.
void confirm(const Chart& chart, Summit& summit, const std::function<Summit(const Vector&)>& again);

// Fills in `free`, `se` and `covariance`. False if there are no standard errors.
bool set_errors(Fit& fit, const Chart& chart, const Summit& summit, const Chart::Reading& reading);

// The coordinate along which the likelihood is flattest.
std::size_t flattest(const Chart& chart, const Summit& summit);

}  // namespace pywb::core

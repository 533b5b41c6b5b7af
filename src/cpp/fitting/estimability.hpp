// Data from which no family can estimate both a location and a spread.
#pragma once

#include "data/life_data.hpp"

namespace pywb::core {

// Throws NoMaximumError if no unit failed.
void require_failures(const LifeData& data);

// Throws NoMaximumError if all rows agree with every unit's failing at one and the same age. Then the
// likelihood rises without end as the distribution narrows onto that age.
void require_spread(const LifeData& data, double start);

}  // namespace pywb::core

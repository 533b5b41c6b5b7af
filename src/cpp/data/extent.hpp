// How much of a life the data have seen.
#pragma once

#include "data/life_data.hpp"

namespace pywb::core {

// The greatest age that any unit was seen to reach.
double greatest_age(const LifeData& data);

// The failures of units that were watched from new, and were seen to work at some age before they failed.
// Only these speak against a life that spreads out without end. With none, the likelihood levels off as a
// Weibull's shape falls to 0.
double failures_seen_from_new(const LifeData& data);

}  // namespace pywb::core

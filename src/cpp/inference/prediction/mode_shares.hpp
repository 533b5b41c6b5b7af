// How the failures to come divide among a life's modes, or among the parts of a mixture.
#pragma once

#include "inference/prediction/cohorts.hpp"

namespace pywb::core {

// For each mode, its share of the failures by each time ahead. Empty unless the life has several, and their
// number is settled.
std::vector<Vector> shares_of_modes(const UncertainLife& life, const Cohorts& cohorts, const Vector& ahead,
                                    double warranty);

}  // namespace pywb::core

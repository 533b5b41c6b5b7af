// What the models of a shared load have in common.
#pragma once

#include "models/multivariate/joint.hpp"

namespace pywb::core {

// The component that failed first, or 2 if neither has. Throws DataError if the load on the other is unknown.
std::size_t first_failed(const Unit& unit, bool ties);

Joint::Margin first_failures(const Lives& lives);

}  // namespace pywb::core

// Which parameters a fit holds, beyond those that the user fixes.
#pragma once

#include "fitting/options.hpp"

namespace pywb::core {

struct FixedParameters {
  Vector values;                       // NaN for the parameters that are searched.
  std::vector<std::size_t> redundant;  // Those held because no data can separate them from others.
};

// Throws std::invalid_argument for bad options.
FixedParameters held_values(const FamilyPtr& family, const FitOptions& options);

// Throws std::invalid_argument if the weights that are held cannot sum to 1.
void check_weights(const Family& family, const Vector& held);

}  // namespace pywb::core

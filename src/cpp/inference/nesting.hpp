// Whether one fitted model is a special case of another.
#pragma once

#include "fitting/problem.hpp"

namespace pywb::core {

enum class Nesting {
  none,    // As far as is known.
  member,  // A regular special case, for which the likelihood ratio follows chi-squared.
  limit,   // One on the boundary, for which it does not.
};

// The two must be fits to the same data.
Nesting nesting(const Fitted& simpler, const Fitted& fuller);

}  // namespace pywb::core

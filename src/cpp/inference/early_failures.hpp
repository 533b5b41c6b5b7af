// A test for a weak subpopulation, which is too small to raise the likelihood of a mixture by much but ruins
// an early life such as B10.
#pragma once

#include "fitting/problem.hpp"

namespace pywb::core {

// A sentence if the first quarter of the failures came clearly earlier than the rest of the data lead one to
// expect. It is for a life with two parameters, and 15 to 2,000 failures at exact ages.
std::optional<std::string> early_failures_note(const Fitted& fitted);

}  // namespace pywb::core

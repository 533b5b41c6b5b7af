// Which fits of a fleet deserve the checks of model_check.hpp, each of which takes a dozen more fits.
#pragma once

#include "fitting/problem.hpp"

namespace pywb::core {

// False only for one Weibull on plain rows in the order of their ages, whose failures fall about where it
// expects them.
bool may_be_doubted(const Fitted& fitted);

}  // namespace pywb::core

// The few settings that come from the environment.
#pragma once

#include <string>

namespace pywb::core {

// Empty if it is not set.
std::string environment_variable(const char* name);

}  // namespace pywb::core

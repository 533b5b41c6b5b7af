#include "numerics/environment.hpp"

#include <cstdlib>

#ifdef _WIN32
#define WIN32_LEAN_AND_MEAN
#include <windows.h>
#endif

namespace pywb::core {

std::string environment_variable(const char* name) {
#ifdef _WIN32
  // Each C runtime has its own copy of the environment, so getenv would miss what Python has set.
  char text[256];
  const DWORD length = GetEnvironmentVariableA(name, text, sizeof text);
  return std::string(text, length < sizeof text ? length : 0);
#else
  const char* const text = std::getenv(name);
  return text ? text : "";
#endif
}

}  // namespace pywb::core

// Constants that every layer uses.
#pragma once

#include <limits>

namespace pywb::core {

constexpr double infinity = std::numeric_limits<double>::infinity();
constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();
constexpr double epsilon = std::numeric_limits<double>::epsilon();
constexpr double largest = std::numeric_limits<double>::max();
constexpr double smallest_normal = std::numeric_limits<double>::min();
constexpr double pi = 3.14159265358979323846;
constexpr double ln2 = 0.69314718055994530942;

}  // namespace pywb::core

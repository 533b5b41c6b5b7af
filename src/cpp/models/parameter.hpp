// A family's parameters: their names and the values that they may take.
#pragma once

#include <string>
#include <vector>

#include "numerics/constants.hpp"

namespace pywb {

struct Range {
  double low = 0, high = infinity;
  bool has_low = false, has_high = false;  // Whether the ends themselves are allowed.

  bool contains(double value) const {
    return (has_low ? value >= low : value > low) && (has_high ? value <= high : value < high);
  }
};

struct Parameter {
  std::string name;
  Range range;

  // Throws std::invalid_argument with the name, the value and the range.
  void check(const std::string& family, double value) const;
};

using Parameters = std::vector<Parameter>;

inline Parameter positive(std::string name) { return {std::move(name), {}}; }
inline Parameter real(std::string name) { return {std::move(name), {-infinity, infinity}}; }

// "shape[2]"
inline std::string indexed(const std::string& name, std::size_t i) {
  return name + "[" + std::to_string(i) + "]";
}

}  // namespace pywb

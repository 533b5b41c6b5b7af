// Measurements of wear, drift, crack length or strength, each of one unit at one age.
#pragma once

#include <cstddef>
#include <vector>

#include "numerics/matrix.hpp"

namespace pywb::core {

struct PathReading {
  std::size_t unit;
  double time, value;
  int censored = 0;     // 1 if the true value is above this one, and -1 if it is below.
  std::size_t row = 0;  // Its place as it was given, which an error names.
};

// In the order of their units, and then of their ages.
class Readings {
 public:
  // The units must be numbered from 0, with none left out. Throws DataError for an impossible age or value.
  explicit Readings(std::vector<PathReading> given);

  std::size_t size() const { return all_.size(); }
  std::size_t units() const { return firsts_.size() - 1; }
  const PathReading& operator[](std::size_t i) const { return all_[i]; }
  // A unit's readings are those from its first up to the next unit's.
  std::size_t first(std::size_t unit) const { return firsts_[unit]; }
  const PathReading& last(std::size_t unit) const { return all_[firsts_[unit + 1] - 1]; }

 private:
  std::vector<PathReading> all_;
  std::vector<std::size_t> firsts_;
};

}  // namespace pywb::core

// A life whose cumulative hazard is a caller's function.
#pragma once

#include "models/family.hpp"

namespace pywb::core {

// It is called from any thread, with ages from 0 to 1e300. What it throws passes through the core.
using AgeFunction = std::function<void(const double* t, std::size_t n, const Vector& values, double* out)>;

struct Recipe {
  struct Unknown {
    std::string name;
    double low, high;  // Neither is allowed.
  };
  AgeFunction cumhazard, hazard;  // Without the second, it comes from differences.
  std::vector<Unknown> parameters;
  std::shared_ptr<const void> source;  // For the family's structure.
};

FamilyPtr custom(Recipe recipe);

}  // namespace pywb::core

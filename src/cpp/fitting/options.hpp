// What a user can ask of a fit.
#pragma once

#include "models/model.hpp"

namespace pywb::core {

struct FitOptions {
  std::size_t modes = 0;                              // 0 chooses the number.
  std::vector<std::pair<std::string, double>> fixed;  // By the names of Family::parameters.
  // One more starting point, or empty. The search of a named family takes several, end to end.
  Vector start;
  double max_shape = infinity;
  int workers = all_workers;
};

// Whether max_shape bounds this parameter.
bool is_shape(const Parameter& parameter);

// The value at which each parameter is fixed, or NaN. Throws std::invalid_argument for a bad option.
Vector fixed_values(const Family& family, const FitOptions& options);

}  // namespace pywb::core

// The step from a C-level call, which cannot throw, to the model behind its handle.
#pragma once

#include "models/model.hpp"

namespace pywb {

inline double evaluate_handle(Function function, double x, const void* model) noexcept {
  try {
    return model ? (*static_cast<const Model*>(model))(function, x) : not_a_number;
  } catch (...) {
    return not_a_number;
  }
}

}  // namespace pywb

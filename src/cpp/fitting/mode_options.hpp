// Settles what a user's `modes` and `fixed` mean for a model.
#pragma once

#include "fitting/fitter.hpp"

namespace pywb::core {

struct ModeOptions {
  std::size_t modes = 0;                                // 0 if it was not given.
  std::vector<std::pair<std::string, double>> fixed{};  // By flat names, such as "shape[0]".
  // The name and the length of each vector in `fixed`, which says how many modes there are.
  std::vector<std::pair<std::string, std::size_t>> lengths{};
};

// Throws std::invalid_argument if they contradict each other or the model.
Fitter with_mode_options(Fitter fitter, ModeOptions given);

}  // namespace pywb::core

// The figures that the report of a fit shows with 95% limits: the B10 life, the median and the shapes.
#pragma once

#include "fitting/problem.hpp"

namespace pywb::core {

struct KeyFigure {
  std::string name;
  double value;
  double lower = not_a_number, upper = not_a_number;
  std::string how{};    // The method and the technique of the limits.
  bool is_far = false;  // Whether it is an age far beyond the oldest unit's.
};

struct KeyFigures {
  std::vector<KeyFigure> with_limits;
  KeyFigure mean;
  std::vector<std::string> notes;
};

// For the fit of one life. The limits are calibrated, unless there are so many failures that Wald's agree.
KeyFigures key_figures(const Fitted& fitted);

}  // namespace pywb::core

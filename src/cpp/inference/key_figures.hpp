// The figures that the report of a fit shows with 95% limits: the B10 life, the median and the shapes.
#pragma once

#include "inference/quantity.hpp"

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

// The method of a report's limits: calibrated, unless there are so many failures that Wald's agree or the
// family is too slow.
LimitMethod usual_method(const Fitted& fitted, Quantity quantity);

// The fit on the rows from which a report finds its limits, which are fewer if there are many suspensions.
Fitted for_reporting(const Fitted& fitted);

// What a report says if there are few units or failures.
std::vector<std::string> notes_on_few_data(const Fitted& fitted);

// For the fit of one life, by the usual method.
KeyFigures key_figures(const Fitted& fitted);

}  // namespace pywb::core

#include "models/parameter.hpp"

#include <stdexcept>

#include "numerics/text.hpp"

namespace pywb {

void Parameter::check(const std::string& family, double value) const {
  if (range.contains(value)) return;
  const std::string interval = (range.has_low ? "[" : "(") + rounded_text(range.low) + ", " +
                               rounded_text(range.high) + (range.has_high ? "]" : ")");
  const bool is_positive = range.low == 0 && !range.has_low && range.high == infinity;
  throw std::invalid_argument(family + ": " + name + " is " + exact_text(value) + ", but it must be " +
                              (is_positive ? "positive and finite, in " : "in ") + interval + ".");
}

}  // namespace pywb

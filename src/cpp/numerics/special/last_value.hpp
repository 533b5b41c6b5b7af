// Remembers what was made from the last parameters, since the points of a call nearly always share them.
#pragma once

#include "numerics/constants.hpp"

namespace pywb::core::special {

template <class Value>
class LastValue {
 public:
  template <class Make>
  const Value& get(double first, double second, const Make& make) {
    if (first != first_ || second != second_) {
      value_ = make();
      first_ = first;
      second_ = second;
    }
    return value_;
  }

 private:
  double first_ = not_a_number, second_ = not_a_number;
  Value value_{};
};

}  // namespace pywb::core::special

#include "models/parameter.hpp"

#include <stdexcept>

#include "numerics/text.hpp"

namespace pywb::core {

void Parameter::check(const std::string& family, double value) const {
  if (range.contains(value)) return;
  const std::string interval = (range.has_low ? "[" : "(") + rounded_text(range.low) + ", " +
                               rounded_text(range.high) + (range.has_high ? "]" : ")");
  const bool is_positive = range.low == 0 && !range.has_low && range.high == infinity;
  throw std::invalid_argument(family + ": " + name + " is " + exact_text(value) + ", but it must be " +
                              (is_positive ? "positive and finite, in " : "in ") + interval +
                              (range.has_zero ? "." : " and not 0."));
}

// A mixture's parts come between its run and any other.
std::pair<std::size_t, std::size_t> weight_run(const Parameters& parameters, std::size_t i) {
  const auto stem = [&](std::size_t k) {
    return parameters[k].name.substr(0, parameters[k].name.rfind('['));
  };
  std::size_t first = i, end = i + 1;
  while (first > 0 && stem(first - 1) == stem(i)) --first;
  while (end < parameters.size() && stem(end) == stem(i)) ++end;
  return {first, end};
}

namespace param {

Parameter shape(std::string name) {
  return {std::move(name), positive, Role::shape, {}, 1 / shape_range, shape_range};
}

Parameter scale(std::string name, Dimension dimension) {
  return {std::move(name), positive, Role::scale, dimension, 1e-200, 1e200};
}

Parameter form(std::string name, double least, double most, Range range) {
  return {std::move(name), range, Role::form, {}, least, most};
}

Parameter rate(std::string name) { return {std::move(name), non_negative, Role::rate, {-1}, 0, shape_range}; }

Parameter place(std::string name, Role role) {
  return {std::move(name), real, role, {1}, -infinity, infinity};
}

}  // namespace param

}  // namespace pywb::core

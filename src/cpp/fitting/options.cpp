#include "fitting/options.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "numerics/text.hpp"

namespace pywb::core {

bool is_shape(const Parameter& parameter) {
  const std::string& name = parameter.name;
  return parameter.role == Role::shape || name.substr(name.rfind('.') + 1) == "shape";
}

Vector fixed_values(const Family& family, const FitOptions& options) {
  if (!(options.max_shape > 0)) {
    throw std::invalid_argument("max_shape is " + exact_text(options.max_shape) +
                                ", but it must be positive.");
  }
  const Parameters& parameters = family.parameters();
  Vector values(family.size(), not_a_number);
  for (const auto& given : options.fixed) {
    const std::string& name = given.first;
    const auto found = std::find_if(parameters.begin(), parameters.end(),
                                    [&](const Parameter& p) { return p.name == name; });
    if (found == parameters.end()) {
      std::string names;
      for (const Parameter& parameter : parameters) names += (names.empty() ? "" : ", ") + parameter.name;
      throw std::invalid_argument("fixed names \"" + name + "\", but the parameters of " + family.name() +
                                  " are " + names + ".");
    }
    found->check(family.name(), given.second);
    double& value = values[static_cast<std::size_t>(found - parameters.begin())];
    if (!std::isnan(value)) throw std::invalid_argument("fixed gives " + name + " twice.");
    if (is_shape(*found) && given.second > options.max_shape) {
      throw std::invalid_argument(name + " is fixed at " + exact_text(given.second) +
                                  ", above max_shape, which is " + exact_text(options.max_shape) + ".");
    }
    value = given.second;
  }
  return values;
}

}  // namespace pywb::core

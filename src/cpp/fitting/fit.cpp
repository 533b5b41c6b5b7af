#include "fitting/fit.hpp"

#include <cmath>

namespace pywb::core {

Criteria criteria(double loglik, std::size_t parameters, double units) {
  const double k = double(parameters), aic = 2 * k - 2 * loglik;
  return {aic, units <= k + 1 ? infinity : aic + 2 * k * (k + 1) / (units - k - 1),
          k * std::log(units) - 2 * loglik,
          units > 1 ? 2 * k * std::log(std::log(units)) - 2 * loglik : infinity};
}

bool Fit::is_maximum() const {
  if (status != Status::bounded) return true;
  bool is_constrained = false;
  for (std::size_t i : free) {
    const bool lacks_error = states[i] == ParameterState::estimated && std::isnan(se[i]);
    if (lacks_error || states[i] == ParameterState::at_search_limit) return false;
    is_constrained |= states[i] == ParameterState::at_constraint;
  }
  return is_constrained;
}

}  // namespace pywb::core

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

Fit holding(const Model& model, const Vector& held) {
  const Parameters& parameters = model.family().parameters();
  Vector values = model.values();
  std::vector<ParameterState> states(held.size(), ParameterState::fixed);
  std::vector<std::size_t> free;
  for (std::size_t i = 0; i < held.size(); ++i) {
    if (!std::isnan(held[i])) {
      values[i] = held[i];
      continue;
    }
    states[i] = ParameterState::estimated;
    if (parameters[i].role == Role::weight) {
      // The free weights of a run share what the held ones leave, and the last of them follows from the rest.
      const auto [first, end] = weight_run(parameters, i);
      double left = 1, sharing = 0;
      std::size_t last = i;
      for (std::size_t k = first; k < end; ++k) {
        left -= std::isnan(held[k]) ? 0 : held[k];
        sharing += std::isnan(held[k]);
        if (std::isnan(held[k])) last = k;
      }
      values[i] = left / sharing;
      if (last == i) states[i] = ParameterState::derived;
    }
    if (states[i] == ParameterState::estimated) free.push_back(i);
  }
  Fit fit(Model(model.shared_family(), std::move(values)));
  fit.states = std::move(states);
  fit.free = std::move(free);
  return fit;
}

}  // namespace pywb::core

#include "fitting/problems/poly_weibull/fit.hpp"

#include <cmath>
#include <stdexcept>

#include "fitting/options.hpp"
#include "fitting/problems/poly_weibull/selection.hpp"
#include "models/families/weibull.hpp"

namespace pywb::core {
namespace {

// Restates a fit of one mode in another family, whose parameters are those of the fit from `first` on, and
// then `loc` if it has one more.
Fit restated(Fit fit, FamilyPtr family, std::size_t first, double loc = 0) {
  Vector values(family->size(), loc);
  for (std::size_t k = first; k < fit.se.size(); ++k) {
    values[k - first] = fit.model.values()[k];
    fit.se[k - first] = fit.se[k];
    fit.states[k - first] = fit.states[k];
  }
  fit.se.resize(values.size(), 0);
  fit.states.resize(values.size(), ParameterState::fixed);
  for (std::size_t& index : fit.free) index -= first;
  fit.model = Model(std::move(family), std::move(values));
  fit.mode_failures.clear();
  fit.trials.clear();
  return fit;
}

}  // namespace

Fit fit_poly_weibull(const LifeData& data, const FitOptions& options) {
  check_modes(options);
  const bool choose = options.modes == 0;
  const std::size_t modes = choose ? max_chosen_modes : options.modes;
  const Vector fixed = fixed_values(*poly_weibull(modes), options);
  std::vector<ModeSlot> slots(modes);
  for (std::size_t j = 0; j < modes; ++j) slots[j] = {fixed[j], fixed[modes + j]};
  return select_modes(data, 0, slots, choose, options);
}

Fit fit_weibull(const LifeData& data, const FitOptions& options) {
  const Vector fixed = fixed_values(*weibull_3p(), options);
  const double loc = std::isnan(fixed[2]) ? 0 : fixed[2];
  return restated(select_modes(data, loc, {{fixed[0], fixed[1]}}, false, options),
                  loc == 0 ? weibull() : weibull_3p(), 0, loc);
}

Fit fit_exponential(const LifeData& data, const FitOptions& options) {
  const Vector fixed = fixed_values(*exponential(), options);
  return restated(select_modes(data, 0, {{1, fixed[0]}}, false, options), exponential(), 1);
}

}  // namespace pywb::core

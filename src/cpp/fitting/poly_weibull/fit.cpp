#include "fitting/poly_weibull/fit.hpp"

#include <cmath>
#include <stdexcept>

#include "fitting/options.hpp"
#include "fitting/poly_weibull/selection.hpp"
#include "models/families/weibull.hpp"

namespace pywb {
namespace {

// Restates a fit of one mode in another family, whose parameter k is parameter `from[k]` of the fit, or else
// `loc`.
Fit restated(Fit fit, FamilyPtr family, std::vector<std::size_t> from, double loc = 0) {
  Vector values(family->size(), loc), se(family->size(), 0);
  for (std::size_t k = 0; k < from.size(); ++k) {
    values[k] = fit.model.values()[from[k]];
    se[k] = fit.se[from[k]];
  }
  for (std::size_t& index : fit.free) index -= from[0];
  fit.model = Model(std::move(family), std::move(values));
  fit.se = std::move(se);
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
                  loc == 0 ? weibull() : weibull_3p(), {0, 1}, loc);
}

Fit fit_exponential(const LifeData& data, const FitOptions& options) {
  const Vector fixed = fixed_values(*exponential(), options);
  return restated(select_modes(data, 0, {{1, fixed[0]}}, false, options), exponential(), {1});
}

}  // namespace pywb

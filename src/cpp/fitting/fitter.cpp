#include "fitting/fitter.hpp"

#include <cmath>

#include "fitting/problems/causes/fit.hpp"
#include "fitting/problems/life/discrete.hpp"
#include "fitting/problems/life/fit.hpp"
#include "fitting/problems/poly_weibull/fit.hpp"
#include "fitting/truncated_weibull.hpp"
#include "models/compositions/compositions.hpp"
#include "models/families/weibull.hpp"
#include "models/poly_weibull/poly_weibull.hpp"

namespace pywb::core {

Fit Fitter::operator()(const LifeData& data) const {
  if (const std::optional<PlainRows> rows = data.plain_rows(); rows && is_plain_weibull(*this)) {
    if (const auto found = fit_plain_weibull(*rows, options.workers)) return as_fit(*found, data.units());
  }
  if (!data.cutoffs().empty() && is_plain_weibull(*this)) {
    if (const auto found = fit_truncated_weibull(*this, data)) return as_fit(*found, data.units());
  }
  if (by_causes) return fit_competing_risks(data, options);
  if (by_modes) return (is_poly_weibull(*family) ? fit_poly_weibull : fit_weibull_mixture)(data, options);
  if (is_poly_weibull(*family)) {
    FitOptions counted = options;
    counted.modes = family->size() / 2;
    return fit_poly_weibull(data, counted);
  }
  if (family->traits().discrete) return fit_discrete(family, data, options);
  if (family == exponential()) return fit_exponential(data, options);
  if (family == weibull() || (family == weibull_3p() && !std::isnan(fixed_values(*family, options)[2])))
    return fit_weibull(data, options);
  return fit_general(family, data, options);
}

Fitter refitter(const Fitter& fitter, const Fit& fit) {
  Fitter again = fitter;

  if (fitter.by_causes) return again;
  again.family = fit.model.shared_family();
  again.by_modes = false;
  again.options.modes = 0;
  again.options.fixed.clear();
  const Vector& values = fit.model.values();
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (fit.is_fixed(i)) again.options.fixed.emplace_back(again.family->parameters()[i].name, values[i]);
  }
  // An instance's parts have no order of their own, and only a start keeps them in their places.
  if (!fitter.options.start.empty() || again.family->scaled_base()) again.options.start = values;
  return again;
}

}  // namespace pywb::core

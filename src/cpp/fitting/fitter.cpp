#include "fitting/fitter.hpp"

#include <cmath>

#include "fitting/competing_risks/fit.hpp"
#include "fitting/general/fit.hpp"
#include "fitting/poly_weibull/fit.hpp"
#include "models/families/weibull.hpp"
#include "models/poly_weibull/poly_weibull.hpp"

namespace pywb {

Fit Fitter::operator()(const LifeData& data) const {
  if (by_causes) return fit_competing_risks(data, options);
  if (by_modes) return (is_poly_weibull(*family) ? fit_poly_weibull : fit_weibull_mixture)(data, options);
  if (is_poly_weibull(*family)) {
    FitOptions counted = options;
    counted.modes = family->size() / 2;
    return fit_poly_weibull(data, counted);
  }
  if (family == exponential()) return fit_exponential(data, options);
  if (family == weibull() || (family == weibull_3p() && !std::isnan(fixed_values(*family, options)[2])))
    return fit_weibull(data, options);
  return fit_general(family, data, options);
}

}  // namespace pywb

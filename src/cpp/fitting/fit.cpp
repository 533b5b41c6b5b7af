#include "fitting/fit.hpp"

#include <cmath>

#include "numerics/recycled.hpp"

namespace pywb::core {
namespace {

struct InversionMemory {
  std::vector<std::size_t> inside;
  Matrix part;
  Ldlt factors;
};

}  // namespace

Criteria criteria(double loglik, std::size_t parameters, double units) {
  const double k = double(parameters), aic = 2 * k - 2 * loglik;
  return {aic, units <= k + 1 ? infinity : aic + 2 * k * (k + 1) / (units - k - 1),
          k * std::log(units) - 2 * loglik,
          units > 1 ? 2 * k * std::log(std::log(units)) - 2 * loglik : infinity};
}

bool set_covariance(Fit& fit, const Matrix& information, const Vector& unit) {
  const Recycled<InversionMemory> memory;
  auto& [inside, part, factors] = *memory;
  inside.clear();
  for (std::size_t i = 0; i < fit.free.size(); ++i) {
    fit.se[fit.free[i]] = not_a_number;
    if (!std::isnan(unit[i])) inside.push_back(i);
  }
  fit.covariance = Matrix(fit.free.size(), not_a_number);
  part.reset(inside.size());
  for (std::size_t i = 0; i < inside.size(); ++i) {
    for (std::size_t k = 0; k <= i; ++k) part(i, k) = information(inside[i], inside[k]);
  }
  if (!factors.factor(part)) return false;
  const Matrix inverse = factors.inverse();
  for (std::size_t i = 0; i < inside.size(); ++i) {
    // From the root, since the variance of a parameter near 1e200 is out of range while its error is not.
    fit.se[fit.free[inside[i]]] = std::sqrt(inverse(i, i)) * std::abs(unit[inside[i]]);
    for (std::size_t k = 0; k <= i; ++k) {
      fit.covariance(inside[i], inside[k]) = fit.covariance(inside[k], inside[i]) =
          inverse(i, k) * unit[inside[i]] * unit[inside[k]];
    }
  }
  return true;
}

}  // namespace pywb::core

// The moment generating function.
#include <algorithm>

#include "models/families/families.hpp"
#include "models/properties/expectation.hpp"
#include "models/properties/properties.hpp"
#include "models/properties/tails.hpp"
#include "numerics/scalar.hpp"

namespace pywb::core {
namespace {

// An s within rounding error of a tail's rate counts as equal to it.
constexpr double rate_rounding = 1e-12;
// On that boundary, the power of t beside the exponential is read at these |s t|, to about this accuracy.
constexpr double boundary_near = 1e6, boundary_far = 1e7, power_rounding = 1e-4;

bool diverges(const Model& model, double s) {
  const double direction = s > 0 ? 1 : -1, rate = decay_rate(model, direction);
  if (std::abs(s) < rate * (1 - rate_rounding)) return false;
  if (std::abs(s) > rate * (1 + rate_rounding)) return true;
  // The integral of e^(s t) times the tail is then that of a power.
  const auto log_product = [&](double reach) {
    const Probe p = model.probe(reach / s);
    return reach + (s > 0 ? p.log_sf : p.log_cdf);
  };
  const double rise = log_product(boundary_far) - log_product(boundary_near);
  return rise / std::log(boundary_far / boundary_near) > -1 - power_rounding;
}

// For a finite s other than 0.
Expectation transform(const Model& model, double s) {
  const Vector& p = model.values();
  std::optional<double> closed = model.family().log_mgf(s, p.data());
  if (const auto weibull = as_weibull(model); weibull && weibull->shape == 1)
    closed = gamma_family()->log_mgf(s, Vector{1, weibull->scale}.data());
  if (closed) return *closed == infinity ? Expectation{infinity} : Expectation{1, *closed};
  if (const auto affine = model.family().affine(p.data()); affine && std::isnormal(s * affine->factor)) {
    const Expectation inner = transform(model.base_of(*affine), s * affine->factor);
    return std::isinf(inner.factor) ? inner : inner.times_exp(s * affine->shift);
  }
  if (s > 0 && some_never_fail(model)) return {infinity};
  if (const Populations blend = populations(model); !blend.parts.empty()) {
    Expectation sum{blend.dead_at_zero};
    for (std::size_t i = 0; i < blend.parts.size(); ++i)
      sum = sum + transform(blend.parts[i], s).times_exp(std::log(blend.weights[i]));
    return sum;
  }
  if (diverges(model, s)) return {infinity};
  return expectation(model, 1, [s](const Ages& at, double* log_size, double*) {
    for (std::size_t i = 0; i < at.size; ++i) log_size[i] = s * at.age[i];
  });
}

// Only the ages at 0 and on the side of s count.
double limit(const Model& model, double s) {
  const Support support = model.support();
  if (s > 0 ? support.upper > 0 : support.lower < 0) return infinity;
  if (s < 0) return model(Function::cdf, 0);
  const Vector atoms = model.family().atoms(model.values().data());
  const bool atom_at_zero = support.upper == 0 && std::count(atoms.begin(), atoms.end(), 0.0) > 0;
  return atom_at_zero ? model(Function::sf, -smallest_normal) : 0;
}

}  // namespace

void mgf(const Model& model, const double* s, std::size_t n, double* out) {
  at_each(s, n, out, [&](double x) {
    return x == 0 ? 1 : std::isinf(x) ? limit(model, x) : transform(model, x).value();
  });
}

}  // namespace pywb::core

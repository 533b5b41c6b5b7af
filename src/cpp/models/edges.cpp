#include "models/edges.hpp"

#include <cmath>

namespace pywb {
namespace {

constexpr double impossible_tail = 1e-20 * log_zero;

// The limit of a life's log hazard as log t runs off in `direction`. Every hazard here is in the end a power
// of t or steeper, so at log t = 2^62 its logarithm is either huge or at its limit.
double life_hazard_limit(const Model& model, double direction) {
  constexpr double huge = 300;
  const double far = model.probe(1, direction * 0x1p62).log_hazard;
  const double near = model.probe(1, direction * 0x1p10).log_hazard;
  if (std::abs(far - near) < 1e-9 || far == model.probe(1, direction * 0x1p30).log_hazard) return far;
  if (std::isnan(far)) return std::isnan(near) ? infinity : std::abs(near) < huge ? near : near * infinity;
  // Terms of size 2^62 that cancel leave only rounding error, so a finite limit is read nearer in.
  return std::abs(far) > 0x1p11 ? far * infinity : near;
}

double log_hazard_limit(const Model& model, double direction) {
  if (const auto affine = model.family().affine(model.values().data())) {
    return log_hazard_limit(model.base_of(*affine), direction) - std::log(affine->factor);
  }
  return life_hazard_limit(model, direction);
}

}  // namespace

Probe Edges::limits(double t) const {
  const Support support = model_.support();
  const bool rates =
      function_ == Function::pdf || function_ == Function::logpdf || function_ == Function::hazard;
  const Traits& traits = model_.family().traits();
  if ((traits.has_atom && t == support.lower && t > -infinity) ||
      (traits.defective && t == support.upper && t == infinity)) {
    Probe exact = model_.probe(t);
    if (rates)
      exact.log_hazard = t < infinity                     ? log_hazard_limit(model_, -1)
                         : exact.log_sf > impossible_tail ? -infinity
                                                          : log_hazard_limit(model_, 1);
    if (exact.log_sf <= impossible_tail) exact.log_sf = -infinity;
    if (exact.log_cdf <= impossible_tail) exact.log_cdf = -infinity;
    exact.log_pdf = t < infinity ? exact.log_hazard + exact.log_sf : -infinity;
    return exact;
  }
  if (t <= support.lower) {
    const double log_rate =
        rates && t == support.lower && t > -infinity ? log_hazard_limit(model_, -1) : -infinity;
    return {log_rate, log_rate, 0, -infinity, -infinity};
  }
  return {-infinity, rates ? log_hazard_limit(model_, 1) : infinity, -infinity, 0, infinity};
}

double Edges::at(double t) {
  if (std::isnan(t)) return t;
  if (t == last_t_) return last_value_;
  const Probe p = limits(t);
  const double values[] = {std::exp(p.log_pdf), p.log_pdf, std::exp(p.log_cdf),    p.log_cdf,
                           std::exp(p.log_sf),  p.log_sf,  std::exp(p.log_hazard), 0 - p.log_sf};
  last_t_ = t;
  return last_value_ = values[static_cast<int>(function_)];
}

}  // namespace pywb

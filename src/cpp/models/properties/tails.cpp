#include "models/properties/tails.hpp"

#include <algorithm>
#include <cmath>

#include "models/properties/decomposition.hpp"
#include "numerics/scalar.hpp"

namespace pywb::core {
namespace {

// An approach starts this many doubles from its point, which may itself be a few out, and steps by this
// ratio.
constexpr double first_doubles = 16, approach_ratio = 64;
// Logarithms that differ by less than this have reached their limit.
constexpr double settled = 1e-10;
// Steps that shrink by less than this ratio are those of a power, which has no finite limit.
constexpr double slowest_convergence = 0.9;
// The log t at which a life's tail is read as a power.
constexpr double power_reach = 0x1p50;
// A numerical family is read this far from its typical age, where a slope is good to the second figure.
constexpr double numerical_reach = 0x1p9, numerical_noise = 1e-6;
// A slope that still rises by this share, hundreds of doublings out, is not that of a power.
constexpr double still_steepening = 1e-3;

// The limit of three logarithms taken at ages in geometric progression, the last age first.
double log_limit(double last, double middle, double first) {
  if (!std::isfinite(last)) return last;
  const double step = last - middle, step_before = middle - first;
  if (const double shrink = step / step_before; shrink > 0 && shrink < slowest_convergence) {
    // Aitken's rule, which is exact for a constant plus a power.
    const double change = -std::expm1(-step), ratio = change / (-std::expm1(-step_before) * std::exp(-step));
    const double rest = change * ratio / (1 - ratio);
    if (ratio < 1 && std::abs(rest) < 0.5) return last + std::log1p(rest);
  }
  return std::abs(step) < settled ? last : step * infinity;
}

double log_pdf_limit(const Model& model, double end, double side) {
  const Approach near = approach(model, end, side);
  return near.has_density() ? log_limit(near.at[0].log_pdf, near.at[1].log_pdf, near.at[2].log_pdf)
                            : -infinity;
}

std::pair<Probe, Probe> numerical_tail(const Model& model, double direction) {
  const double typical = typical_age(model);
  return {model.probe(typical, direction * numerical_reach),
          model.probe(typical, direction * 2 * numerical_reach)};
}

// The limit of a life's log hazard as log t runs off in `direction`. Every hazard here is in the end a power
// of t or steeper, so at log t = 2^62 its logarithm is either huge or at its limit.
double life_hazard_limit(const Model& model, double direction) {
  if (model.family().traits().numerical) {
    const auto [near, far] = numerical_tail(model, direction);
    const double change = far.log_hazard - near.log_hazard;
    return !std::isfinite(far.log_hazard) || std::abs(change) < 10 * numerical_noise ? far.log_hazard
                                                                                     : change * infinity;
  }
  constexpr double huge = 300;
  const double far = model.probe(1, direction * 0x1p62).log_hazard;
  const double near = model.probe(1, direction * 0x1p10).log_hazard;
  if (std::abs(far - near) < 1e-9 || far == model.probe(1, direction * 0x1p30).log_hazard) return far;
  if (std::isnan(far)) return std::isnan(near) ? infinity : std::abs(near) < huge ? near : near * infinity;
  // Terms of size 2^62 that cancel leave only rounding error, so a finite limit is read nearer in.
  return std::abs(far) > 0x1p11 ? far * infinity : near;
}

// The logarithm of `decay_rate` from ages that are doubles.
double log_rate_within_range(const Model& model, double direction) {
  const double typical = typical_age(model), doublings = std::clamp(1020 - std::log2(typical), 1.0, 200.0);
  double rate[3];
  for (int i = 0; i < 3; ++i) {
    const double t = std::min(largest, typical * std::exp2(doublings * (1 - 0.3 * i)));
    const Probe p = model.probe(direction * t);
    const double log_tail = direction > 0 ? p.log_sf : p.log_cdf;
    if (!(log_tail > -infinity)) return infinity;
    rate[i] = log_ratio(-log_tail, t);
  }
  return log_limit(rate[0], rate[1], rate[2]);
}

// The slope of log f against log t, far out in this direction of log t. NaN if f falls faster than any power.
double life_density_slope(const Model& model, double direction) {
  if (model.family().traits().numerical) {
    const auto [near, far] = numerical_tail(model, direction);
    // It is taken as a little flatter, so that a moment of the very order of the tail counts as infinite.
    const double slope = (far.log_pdf - near.log_pdf) / numerical_reach + numerical_noise;
    return far.log_pdf > -infinity ? direction * slope : not_a_number;
  }
  const double near = model.probe(1, direction * power_reach).log_pdf;
  const double far = model.probe(1, direction * 2 * power_reach).log_pdf;
  return far > -infinity ? direction * (far - near) / power_reach : not_a_number;
}

Probe tails_at(const Model& model, double t) {
  const Probe p = model.probe(t);
  if (!(p.log_cdf > -infinity)) return {-infinity, -infinity, 0, -infinity, -infinity};
  if (!(p.log_sf > -infinity)) return {-infinity, -infinity, -infinity, 0, infinity};
  return {-infinity, -infinity, p.log_sf, p.log_cdf, p.level};
}

}  // namespace

double Approach::exponent(std::size_t i) const {
  return (at[i + 1].log_pdf - at[i].log_pdf) / std::log(distance[i + 1] / distance[i]);
}

Approach approach(const Model& model, double point, double side) {
  const Support support = model.support();
  const double spacing = std::abs(point) - std::nextafter(std::abs(point), 0.0);
  double distance = first_doubles * std::max(spacing, smallest_normal);
  Approach near{};
  for (std::size_t i = 0; i < near.at.size(); ++i, distance *= approach_ratio) {
    const double t = point + side * std::min(distance, (support.upper - support.lower) * double(i + 1) / 4);
    near.distance[i] = std::abs(t - point);
    near.at[i] = model.probe(t);
  }
  return near;
}

Probe at_start(const Model& model) {
  if (model.family().traits().has_atom) {
    const Model base = standard_form(model).model;
    const Vector atoms = base.family().atoms(base.values().data());
    const double start = base.support().lower;
    if (std::find(atoms.begin(), atoms.end(), start) != atoms.end()) return tails_at(base, start);
  }
  return {-infinity, -infinity, 0, -infinity, -infinity};
}

Probe at_end(const Model& model) {
  if (model.family().traits().defective && model.support().upper == infinity)
    return tails_at(standard_form(model).model, infinity);
  return {-infinity, -infinity, -infinity, 0, infinity};
}

double log_hazard_at_start(const Model& model) {
  const auto [base, shift, factor] = standard_form(model);
  if (base.support().lower == -infinity) return -infinity;
  if (takes_offsets(base.family())) return life_hazard_limit(base, -1) - std::log(factor);
  return log_pdf_limit(base, base.support().lower, 1) - at_start(base).log_sf - std::log(factor);
}

double log_hazard_at_end(const Model& model) {
  const auto [base, shift, factor] = standard_form(model);
  if (base.support().upper < infinity) return infinity;
  if (some_never_fail(base)) return -infinity;
  if (takes_offsets(base.family())) {
    // Where the H of several parts have all overflowed, the formula may not know which of them leads.
    const double limit = life_hazard_limit(base, 1);
    if (std::isfinite(limit) || !has_several_parts(base.family()) ||
        base.probe(1, power_reach).log_sf > -infinity)
      return limit - std::log(factor);
  }
  return log_rate_within_range(base, 1) - std::log(factor);
}

double log_pdf_at_end(const Model& model) {
  const auto [base, shift, factor] = standard_form(model);
  if (base.support().upper == infinity) return -infinity;
  return log_pdf_limit(base, base.support().upper, -1) - std::log(factor);
}

double decay_rate(const Model& model, double direction) {
  if (direction > 0) return std::exp(log_hazard_at_end(model));
  const auto [base, shift, factor] = standard_form(model);
  return base.support().lower > -infinity ? infinity : std::exp(log_rate_within_range(base, -1)) / factor;
}

double tail_index(const Model& model, double direction) {
  const Model base = standard_form(model).model;
  if (std::isfinite(direction > 0 ? base.support().upper : base.support().lower)) return infinity;
  if (takes_offsets(base.family())) {
    const double slope = life_density_slope(base, 1);
    return std::isnan(slope) ? infinity : std::max(-slope - 1, 0.0);
  }
  const double typical = typical_age(base);
  const int step = std::clamp(1020 - std::ilogb(typical), 4, 800) / 4;
  double log_pdf[3];
  for (int i = 0; i < 3; ++i)
    log_pdf[i] = base.probe(direction * std::ldexp(typical, (i + 2) * step)).log_pdf;
  const double near = (log_pdf[0] - log_pdf[1]) / (step * ln2) - 1;
  const double far = (log_pdf[1] - log_pdf[2]) / (step * ln2) - 1;
  // Where there is doubt the index is overstated, which leaves the quadrature to find that it cannot
  // converge.
  if (!(log_pdf[2] > -infinity && far > 0 && far - near < still_steepening * far)) return infinity;
  return far + std::max(far - near, 0.0);
}

double index_at_zero(const Model& model) {
  if (model.support().lower > 0) return infinity;
  if (at_start(model).log_cdf > -infinity) return 0;
  const Model base = standard_form(model).model;
  if (takes_offsets(base.family())) {
    const double slope = life_density_slope(base, -1);
    return std::isnan(slope) ? infinity : std::max(slope + 1, 0.0);
  }
  const Approach near = approach(base, base.support().lower, 1);
  return near.has_density() ? near.exponent(0) + 1 : infinity;
}

}  // namespace pywb::core

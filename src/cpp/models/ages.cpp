// Inverting the cumulative hazard, from which come quantiles, samples and integrals.
#include <algorithm>

#include "models/model.hpp"
#include "models/properties/decomposition.hpp"
#include "numerics/roots.hpp"
#include "numerics/scalar.hpp"
#include "numerics/simd/dispatch.hpp"

namespace pywb::core {
namespace {

// Turns offsets from `own` into ages, and into offsets from `reference`.
void from_offsets(const Vector& solved, double own, double* age, double reference, double* offset) {
  simd::kernels().exp(solved.data(), solved.size(), age);
  const double shift = log_ratio(own, reference);
  for (std::size_t i = 0; i < solved.size(); ++i) {
    age[i] = std::abs(solved[i]) < 700 ? own * age[i] : times_exp(own, solved[i]);
    if (offset) offset[i] = solved[i] + shift;
  }
}

// Results: the age and its offset. Empty if the family has no closed inverse.
Program record_inverse(const Family& family) {
  Recording recording;
  const Expr level = recording.column();
  const Exprs p = recording.settings(family.size() + 1);
  const std::optional<Time> t = family.inverse(level, p.data());
  if (!t) return Program({}, Program::Output::each_point);
  return Program({t->value, family.is_life() ? t->log_over(p.back()) : log_ratio(abs(t->value), p.back())},
                 Program::Output::each_point);
}

// Results: log H and its slope, in log t for a life, where it is nearly straight, and otherwise in t.
Program record_level(const Family& family) {
  Recording recording;
  const Expr x = recording.column();
  const Exprs p = recording.settings(family.size() + 1);
  const Time t = family.is_life() ? Time::from(p.back(), x) : Time::at(x);
  const Side upper = family.curves(t, p.data()).upper;
  return Program({upper.log_cumulative, exp(family.is_life() ? upper.log_slope + t.log() : upper.log_slope)},
                 Program::Output::each_point);
}

}  // namespace

void Model::solve_ages(const double* level, std::size_t n, double* age, double reference,
                       double* offset) const {
  const Family& family = *family_;
  Vector solved(n), settings = values_;
  settings.push_back(reference);
  if (const auto own = family.solve(values_.data(), level, n, solved.data())) {
    return from_offsets(solved, *own, age, reference, offset);
  }
  if (const FamilyPtr base = family.base_levels(values_.data(), level, n, solved.data())) {
    Model(base, Vector(values_.data(), values_.data() + base->size()))
        .ages(solved.data(), n, age, reference, offset);
    // Units that never fail outlive a base that ends.
    for (std::size_t i = 0; i < n && support_.upper == infinity; ++i) {
      if (solved[i] != infinity) continue;
      age[i] = infinity;
      if (offset) offset[i] = infinity;
    }
    return;
  }
  const Program& inverse = family.program(Slot::inverse, [&] { return record_inverse(family); });
  if (inverse.size() > 0)
    return inverse.map(settings.data(), {level}, n, {age, offset ? offset : solved.data()});

  const Program& program = family.program(Slot::level, [&] { return record_level(family); });
  const RisingFunction rising = [&](const double* x, std::size_t count, double* value, double* slope) {
    program.map(settings.data(), {x}, count, {value, slope});
  };
  // Every search starts from the root of H = 1, so that a quantile does not depend on what else is asked.
  const double unit_level = 0;
  const bool smooth = takes_offsets(family) && !family.traits().has_atom && !family.traits().numerical &&
                      !family.traits().discrete && !has_several_parts(family);
  if (family.is_life()) {
    double start = std::min(0.0, std::log(support_.upper) - 1);
    settings.back() = 1;
    solve_rising(rising, -infinity, std::log(support_.upper), &unit_level, 1, &start);
    const double own = settings.back() = start < infinity ? std::exp(std::clamp(start, -700.0, 700.0)) : 1;
    solve_rising(rising, -infinity, log_ratio(support_.upper, own), level, n, solved.data(), smooth);
    return from_offsets(solved, own, age, reference, offset);
  }
  double start = std::clamp(0.0, support_.lower, support_.upper);
  solve_rising(rising, support_.lower, support_.upper, &unit_level, 1, &start);
  std::fill_n(age, n, std::isfinite(start) ? start : std::clamp(0.0, support_.lower, support_.upper));
  // The continuous life behind a count begins one before it.
  solve_rising(rising, support_.lower - family.traits().discrete, support_.upper, level, n, age, smooth);
  for (std::size_t i = 0; offset && i < n; ++i) offset[i] = log_ratio(std::abs(age[i]), reference);
}

void Model::ages(const double* level, std::size_t n, double* age, double reference, double* offset) const {
  if (const auto affine = family_->affine(values_.data())) {
    // With no shift, the base's offsets serve as they are, and keep their precision.
    const double inner = reference / affine->factor;
    const bool direct = affine->shift == 0 && inner >= smallest_normal && inner <= largest;
    base_of(*affine).ages(level, n, age, direct ? inner : reference, offset);
    for (std::size_t i = 0; i < n; ++i) {
      age[i] = std::clamp(affine->shift + affine->factor * age[i], support_.lower, support_.upper);
      if (!offset || direct) continue;
      offset[i] = std::isinf(age[i]) || affine->shift == 0 ? offset[i] + std::log(affine->factor)
                                                           : log_ratio(std::abs(age[i]), reference);
    }
    return;
  }
  Vector finite(level, level + n);
  for (double& y : finite) y = std::isfinite(y) ? y : 0;
  solve_ages(finite.data(), n, age, reference, offset);
  for (std::size_t i = 0; i < n; ++i) {
    age[i] = std::clamp(age[i], support_.lower, support_.upper);
    if (std::isfinite(level[i])) continue;
    age[i] = level[i] < 0 ? support_.lower : level[i] > 0 ? support_.upper : level[i];
    if (offset) offset[i] = log_ratio(std::abs(age[i]), reference);
  }
}

}  // namespace pywb::core

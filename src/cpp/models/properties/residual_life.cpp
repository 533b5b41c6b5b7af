// The mean residual life, as E[T - t | T > t], or where that cancels as E[1 / h(T) | T > t].
#include <algorithm>

#include "models/families/families.hpp"
#include "models/properties/moments.hpp"
#include "models/properties/properties.hpp"
#include "models/properties/tails.hpp"
#include "numerics/scalar.hpp"

namespace pywb::core {
namespace {

// The relative error of an age or a level.
constexpr double rounding = 4 * epsilon;
// T - t is used as it is below the first relative error, and as a check below the second.
constexpr double little_noise = 1e-12, useless_noise = 1e-3;
// A difference between the two forms of this many times the noise shows a gap, which 1 / h does not count.
constexpr double disagreement = 8;
// Beyond this log H, the hazard does not change within a residual life.
constexpr double instant_level = 60;

// scale / shape * Gamma(1 / shape, H) * e^H, by way of the gamma distribution's S, or far out of its hazard.
bool weibull_residual_life(const Model& model, const double* t, std::size_t n, double* out) {
  const auto weibull = as_weibull(model);
  const double mean = weibull ? weibull_moment(1, weibull->shape, weibull->scale) : 0;
  if (!std::isnormal(mean) || !std::isnormal(1 / weibull->shape)) return false;
  const auto [shape, scale] = *weibull;
  const Vector ones(n, 1);
  std::vector<Probe> gamma(n);
  for (std::size_t i = 0; i < n; ++i) out[i] = shape * log_ratio(t[i], scale);
  Model(gamma_family(), {1 / shape, 1}).probe(ones.data(), out, n, gamma.data());
  for (std::size_t i = 0; i < n; ++i) {
    const double level = out[i];
    if (!(t[i] > 0) || shape == 1) {
      out[i] = mean - std::min(t[i], 0.0);
    } else if (level < 0) {
      out[i] = mean * std::exp(gamma[i].log_sf + std::exp(level));
    } else {
      const double slack = level < instant_level ? gamma[i].log_hazard : 0;
      out[i] = times_exp(scale, (1 - shape) * log_ratio(t[i], scale) - std::log(shape) - slack);
    }
  }
  return true;
}

Expectation by_difference(const Model& model, double t, double level, double noise) {
  const Integrand difference = [t](const Ages& at, double* log_size, double*) {
    for (std::size_t i = 0; i < at.size; ++i) {
      if (t > 0) {
        const double x = std::max(at.offset[i], 0.0);
        log_size[i] = at.age[i] < 0 ? -infinity : std::log(t) + x + log1mexp(x);
      } else {
        log_size[i] = at.age[i] == infinity ? at.offset[i] : std::log(std::max(at.age[i] - t, 0.0));
      }
    }
  };
  return expectation(model, t > 0 ? t : 1, difference, {level}, noise);
}

Expectation by_hazard(const Model& model, double t, double level, double noise) {
  const bool offsets = takes_offsets(model.family());
  const double upper = model.support().upper, reference = t == 0 ? 1 : std::abs(t);
  const Integrand reciprocal = [&](const Ages& at, double* log_size, double*) {
    const Vector constant(at.size, offsets ? reference : 0);
    std::vector<Probe> found(at.size);
    model.probe(offsets ? constant.data() : at.age, offsets ? at.offset : constant.data(), at.size,
                found.data());
    for (std::size_t i = 0; i < at.size; ++i) {
      const bool ended = upper < infinity && (at.age[i] >= upper || found[i].log_sf == -infinity);
      log_size[i] = ended ? -infinity : -found[i].log_hazard;
    }
  };
  return expectation(model, reference, reciprocal, {level}, noise);
}

// For a t inside the support, and a finite mean.
double residual_life(const Model& model, double t) {
  const Probe start = model.probe(t);
  if (start.level > instant_level) return std::exp(-start.log_hazard);
  const double level = start.level;
  const double next_level = log_add(level, 0);
  double next_age = 0;
  model.ages(&next_level, 1, &next_age);
  const double level_noise = level > 0 ? rounding * std::exp(level) * (1 + level) : 0;
  const double noise = rounding * std::abs(t / (next_age - t)) + level_noise;
  if (noise < little_noise) return by_difference(model, t, level, 0).value();

  // Next to a finite end, the answer moves by this share when t moves by a rounding error.
  const double condition = disagreement * rounding * std::abs(t) / (model.support().upper - t);
  Expectation smooth = by_hazard(model, t, level, condition / disagreement);
  smooth.error = std::max(smooth.error - condition, 0.0);
  if (!(noise < useless_noise)) return smooth.value();
  Expectation direct = by_difference(model, t, level, noise);
  const double difference = std::abs(direct.log_size() - smooth.log_size());
  if (smooth.is_accurate() && difference < disagreement * noise) return smooth.value();
  // Before a gap the answer falls as fast as t rises, so the rounding of t is part of the question.
  direct.error = std::max(direct.error - noise, 0.0) + level_noise;
  return direct.value();
}

}  // namespace

void mean_residual_life(const Model& model, const double* t, std::size_t n, double* out) {
  if (weibull_residual_life(model, t, n, out)) return;
  if (const auto affine = model.family().affine(model.values().data())) {
    Vector inner(t, t + n);
    for (double& age : inner) age = (age - affine->shift) / affine->factor;
    const auto in_range = [&](std::size_t i) { return std::isfinite(inner[i]) || !std::isfinite(t[i]); };
    std::size_t usable = 0;
    while (usable < n && in_range(usable)) ++usable;
    if (usable == n) {
      mean_residual_life(model.base_of(*affine), inner.data(), n, out);
      for (std::size_t i = 0; i < n; ++i) out[i] *= affine->factor;
      return;
    }
  }
  const Support support = model.support();
  const bool endless = some_never_fail(model) || divergence(model, 1, 1) != 0;
  at_each(t, n, out, [&](double age) {
    if (endless || age == -infinity) return infinity;
    if (age >= support.upper) return std::exp(-log_hazard_at_end(model));
    if (age > support.lower) return residual_life(model, age);
    return by_difference(model, age, age < support.lower ? -infinity : at_start(model).level, 0).value();
  });
}

}  // namespace pywb::core

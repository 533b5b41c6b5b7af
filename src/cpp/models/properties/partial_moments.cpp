// Moments of the failures up to an age, and the total time on test.
#include <algorithm>
#include <stdexcept>

#include "models/families/families.hpp"
#include "models/properties/moments.hpp"
#include "models/properties/properties.hpp"
#include "models/properties/tails.hpp"
#include "numerics/scalar.hpp"
#include "numerics/sorting.hpp"
#include "numerics/text.hpp"

namespace pywb::core {
namespace {

// Where some units never fail, levels crowd together at their limit. From this far below it, the integral is
// over ages, in panels of this ratio, up to this multiple of a typical age.
constexpr double crowded = 0.01, panel_ratio = 256, farthest = 1e280;

// log P(z <= e^level) for each level, in place, where z is Gamma(k).
void gamma_log_cdf(double k, double* level, std::size_t n) {
  const Vector ones(n, 1);
  std::vector<Probe> at(n);
  Model(gamma_family(), {k, 1}).probe(ones.data(), level, n, at.data());
  for (std::size_t i = 0; i < n; ++i) {
    level[i] = std::isfinite(level[i]) ? at[i].log_cdf : level[i] > 0 ? 0 : level[i];
  }
}

// The whole moment, times the incomplete gamma function of order 1 + k / shape at H. False if it does not
// serve.
bool weibull_partial_moment(const Model& model, double k, const double* t, std::size_t n, double* out) {
  const auto weibull = as_weibull(model);
  const double whole = weibull ? weibull_moment(k, weibull->shape, weibull->scale) : 0;
  if (!std::isnormal(whole)) return false;
  for (std::size_t i = 0; i < n; ++i)
    out[i] = weibull->shape * log_ratio(std::max(t[i], 0.0), weibull->scale);
  gamma_log_cdf((weibull->shape + k) / weibull->shape, out, n);
  for (std::size_t i = 0; i < n; ++i) out[i] = times_exp(whole, out[i]);
  return true;
}

// E[(T / reference)^k; start < T <= end].
Expectation last_failures(const Model& model, double reference, double k, double start, double end) {
  const double stop = std::min({end, farthest * reference, largest / 2});
  Vector ages{start, stop};
  for (double age : panel_ends(model)) ages.push_back(std::clamp(age, start, stop));
  for (double age = reference; age < stop; age *= panel_ratio) ages.push_back(std::max(age, start));
  sort_rows(ages);
  ages.erase(std::unique(ages.begin(), ages.end()), ages.end());
  const DensityIntegrand power = [k](double offset, double, double& sign) {
    if (std::fmod(k, 2) == 0) sign = 1;
    return k * offset;
  };
  const Expectation within = over_ages(model, reference, power, ages);
  if (stop == end) return within;
  // What lies beyond is only estimated, as a power tail, so all of it counts as error.
  const double beyond = k * log_ratio(stop, reference) + model.probe(stop).log_pdf + std::log(stop);
  return within + Expectation{1 / std::min(1.0, std::abs(tail_index(model, 1) - k)), beyond, 1};
}

// False, unless the model is a blend of populations whose own moments are in range.
bool blended_partial_moment(const Model& model, double k, const double* t, std::size_t n, double* out) {
  const Populations blend = populations(model);
  if (blend.parts.empty()) return false;
  Vector part(n);
  std::fill_n(out, n, 0);
  for (std::size_t j = 0; j < blend.parts.size(); ++j) {
    partial_moment(blend.parts[j], k, t, n, part.data());
    for (std::size_t i = 0; i < n; ++i) out[i] += blend.weights[j] * part[i];
  }
  for (std::size_t i = 0; i < n; ++i)
    out[i] = k < 0 && blend.dead_at_zero > 0 && t[i] >= 0 ? infinity : out[i];
  return true;
}

}  // namespace

void partial_moment(const Model& model, double k, const double* t, std::size_t n, double* out) {
  check_order(model, k);
  if (k == 0) return model.evaluate(Function::cdf, t, n, out);
  if (weibull_partial_moment(model, k, t, n, out) || blended_partial_moment(model, k, t, n, out)) return;
  const Support support = model.support();
  const double typical = typical_age(model), early = divergence(model, k, -1), top = at_end(model).level;
  double crowded_level = top - crowded, crowded_age = infinity;
  if (top < infinity) model.ages(&crowded_level, 1, &crowded_age);
  at_each(t, n, out, [&](double end) {
    if (end < support.lower) return 0.0;
    const double level = end >= support.upper   ? top
                         : end == support.lower ? at_start(model).level
                                                : model.probe(end).level;
    if (end == support.lower && level == -infinity) return 0.0;
    const double infinite = early + (end == infinity ? divergence(model, k, 1) : 0);
    if (infinite != 0) return infinite;

    const double reference = end > 0 && support.lower >= 0 ? std::min(end, typical) : typical;
    const Expectation sum = end <= crowded_age ? raw_moment(model, reference, k, level, end)
                                               : raw_moment(model, reference, k, crowded_level, crowded_age) +
                                                     last_failures(model, reference, k, crowded_age, end);
    return sum.value(k * std::log(reference));
  });
}

void total_time_on_test(const Model& model, const double* p, std::size_t n, double* out) {
  const std::string start = model.family().name() + ": the total time on test ";
  if (model.support().lower < 0) {
    throw std::invalid_argument(start + "is that of a life, but this distribution reaches down to " +
                                exact_text(model.support().lower) + ".");
  }
  if (some_never_fail(model) || divergence(model, 1, 1) != 0)
    throw std::invalid_argument(start + "is scaled by the mean, but the mean is infinite.");
  const auto level_of = [](double share) { return std::log(-std::log1p(-share)); };
  if (const auto weibull = as_weibull(model); weibull && std::isnormal(1 / weibull->shape)) {
    std::transform(p, p + n, out, level_of);
    gamma_log_cdf(1 / weibull->shape, out, n);
    std::transform(out, out + n, out, [](double x) { return std::exp(x); });
    return;
  }
  const double reference = typical_age(model), log_mean = raw_moment(model, reference, 1).log_value();
  at_each(p, n, out, [&](double share) {
    const double level = level_of(share);
    if (!(level < infinity)) return share == 1 ? 1 : not_a_number;
    double age = 0, offset = 0;
    model.ages(&level, 1, &age, reference, &offset);
    const Expectation survivors{1 - share, offset};
    return std::min(1.0, (raw_moment(model, reference, 1, level) + survivors).value(-log_mean));
  });
}

}  // namespace pywb::core

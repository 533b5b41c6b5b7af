#include "fitting/problems/poly_weibull/estimate.hpp"

#include <algorithm>
#include <numeric>

#include "numerics/scalar.hpp"
#include "numerics/text.hpp"

namespace pywb::core {

namespace {

// Above this shape, rounding the scale to a double can change the likelihood.
constexpr double sharp_shape = 1e6;

struct Memory {
  FusedSums sums;
  Vector score, unit;
  Matrix all, information;
};

}  // namespace

PolyEstimate::PolyEstimate(const PolyMaximum& peak, const std::vector<ModeSlot>& slots, const LogTimes& times,
                           double max_shape)
    : loglik(peak.value + times.constant) {
  std::vector<std::size_t> order(peak.modes());
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(),
            [&](std::size_t a, std::size_t b) { return peak.slots[a] < peak.slots[b]; });
  const auto is_free = [&](std::size_t place) { return slots[peak.slots[order[place]]].is_free(); };
  for (std::size_t a = 0; a < order.size(); ++a) {
    for (std::size_t b = a + 1; b < order.size(); ++b) {
      if (is_free(a) && is_free(b) && peak.log_shape(order[b]) < peak.log_shape(order[a]))
        std::swap(order[a], order[b]);
    }
  }
  for (std::size_t j : order) {
    const ModeSlot& slot = fixed.emplace_back(slots[peak.slots[j]]);
    const double found = peak.log_shape(j) >= std::log(max_shape) ? max_shape : std::exp(peak.log_shape(j));
    shape.push_back(slot.free_shape() ? found : slot.shape);
    scale.push_back(slot.free_scale() ? times_exp(times.reference, -peak.level(j) / shape.back())
                                      : slot.scale);
    level.push_back(peak.level(j));
  }
}

bool PolyEstimate::representable() const {
  return std::all_of(scale.begin(), scale.end(), [](double value) { return value > 0 && value < infinity; });
}

Fit PolyEstimate::to_fit(const LogTimes& times, double max_shape, int workers) const {
  const std::size_t count = shape.size();
  Vector values(2 * count);
  std::copy(scale.begin(), scale.end(), std::copy(shape.begin(), shape.end(), values.begin()));
  Fit fit(Model(poly_weibull(count), std::move(values)));
  fit.mode_failures = failures;

  const Recycled<Memory> memory;
  auto& [sums, score, unit, all, information] = *memory;
  sums.evaluate(times, modes(), workers);
  fit.loglik = sums.value() + times.constant;
  if (*std::max_element(shape.begin(), shape.end()) > sharp_shape) {
    const double rounded = fused_derivatives(PolyModes(fit.model), times, workers).loglik;
    if (!(std::abs(rounded - fit.loglik) < 1e-6)) {
      fit.notes.push_back(
          "the times differ only in their last digits, so no double holds the scale that is best. The "
          "log-likelihood is that of the rounded scale. Measure the times from a later origin.");
    }
    fit.loglik = rounded;
  }
  unit.clear();
  fit.free.reserve(2 * count);
  sums.in_logs(shape.data(), score, all);
  for (std::size_t i = 0; i < 2 * count; ++i) {
    if (!(i < count ? fixed[i].free_shape() : fixed[i - count].free_scale())) continue;
    const bool held = i < count && shape[i] == max_shape;
    fit.free.push_back(i);
    unit.push_back(held ? not_a_number : fit.model.values()[i]);
    if (!held) continue;
    fit.status = Status::bounded;
    fit.notes.push_back(
        (count > 1 ? indexed("shape", i) : "the shape") +
        " is held at max_shape = " + rounded_text(max_shape, 6) +
        ", where the likelihood still rises. It has no standard error, and the others take it as "
        "known. Raise max_shape, or leave it out to get the highest regular maximum.");
  }
  information.reset(unit.size());
  for (std::size_t i = 0; i < unit.size(); ++i) {
    for (std::size_t k = 0; k <= i; ++k) information(i, k) = all(fit.free[i], fit.free[k]);
  }
  if (!set_covariance(fit, information, unit)) {
    fit.notes.push_back("the information is singular in double precision, so there are no standard errors.");
  }
  return fit;
}

}  // namespace pywb::core

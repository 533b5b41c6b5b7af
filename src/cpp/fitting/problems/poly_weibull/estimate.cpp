#include "fitting/problems/poly_weibull/estimate.hpp"

#include <algorithm>
#include <numeric>

#include "fitting/conclude.hpp"
#include "numerics/scalar.hpp"
#include "numerics/text.hpp"

namespace pywb::core {

namespace {

// Above this shape, rounding the scale to a double can change the likelihood.
constexpr double sharp_shape = 1e6;

struct Memory {
  FusedSums sums;
  Vector score;
  Matrix information;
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

void set_states(Fit& fit, std::size_t mode, const ModeSlot& slot, double max_shape) {
  ParameterState &shape = fit.states[mode], &scale = fit.states[fit.states.size() / 2 + mode];
  shape = fit.model.values()[mode] == max_shape ? ParameterState::at_constraint : ParameterState::estimated;
  if (!slot.free_shape()) shape = ParameterState::fixed;
  scale = slot.free_scale() ? ParameterState::estimated : ParameterState::fixed;
}

Fit PolyEstimate::to_fit(const LogTimes& times, double max_shape, int workers) const {
  const std::size_t count = shape.size();
  Vector values(2 * count);
  std::copy(scale.begin(), scale.end(), std::copy(shape.begin(), shape.end(), values.begin()));
  Fit fit(Model(poly_weibull(count), std::move(values)));
  fit.mode_failures = failures;

  const Recycled<Memory> memory;
  auto& [sums, score, information] = *memory;
  sums.evaluate(times, modes(), workers);
  fit.loglik = sums.value() + times.constant;
  if (*std::max_element(shape.begin(), shape.end()) > sharp_shape) {
    const double rounded = fused_derivatives(PolyModes(fit.model), times, workers).loglik;
    if (!(std::abs(rounded - fit.loglik) < 1e-6)) fit.notes.push_back({Note::scale_rounded});
    fit.loglik = rounded;
  }
  sums.in_logs(shape.data(), score, information);
  for (std::size_t j = 0; j < count; ++j) set_states(fit, j, fixed[j], max_shape);
  SearchEnd end{&information, fit.model.values()};
  if (count == 1) end.shape_name = [](std::size_t) { return "the shape"; };
  conclude(fit, end);
  return fit;
}

}  // namespace pywb::core

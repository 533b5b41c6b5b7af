#include "fitting/problems/poly_weibull/objective.hpp"

#include <algorithm>

#include "numerics/scalar.hpp"

namespace pywb::core {
namespace {

// A shrinking mode with so few failures, or two with log shapes so close, could add under 0.001 to the
// likelihood.
constexpr double vanished = 1e-3, merged = 0.01;
// Two maxima are never this close in every coordinate.
constexpr double same_peak = 0.08;

}  // namespace

bool has_fixed_scales(const PolyMaximum& peak, const std::vector<ModeSlot>& slots) {
  for (std::size_t slot = 0; slot < slots.size(); ++slot) {
    if (!slots[slot].free_scale() && !std::count(peak.slots.begin(), peak.slots.end(), slot)) return false;
  }
  return true;
}

void PolyObjective::prepare(const LogTimes& times, PolyMaximum& start, double floor, double ceiling) {
  times_ = &times;
  filled_ = start.slots;
  coordinates.clear();
  coordinates.reserve(start.point.size());
  const double lowest = std::log(floor), highest = std::log(ceiling);
  for (std::size_t j = 0; j < filled_.size(); ++j)
    add_mode(slot(j), times.reference, lowest, highest, false, &start.point[2 * j]);
}

void PolyObjective::evaluate(const Vector& point, Evaluation& evaluation) {
  const auto slot_of = [&](std::size_t j) -> const ModeSlot& { return slot(j); };
  const simd::Modes modes = modes_at(point, slot_of, shape_, level_);
  sums_.evaluate(*times_, modes, workers_);
  about_pivots(sums_, modes, slot_of, evaluation);
  for (double& mass : evaluation.metric) mass /= 2;  // It counts both the failures and the exposure.
}

bool PolyObjective::degenerate(const Vector& point, const Evaluation& evaluation) const {
  for (std::size_t j = 0; j < filled_.size() && filled_.size() > 1; ++j) {
    if (!slot(j).free_scale()) continue;
    if (evaluation.metric[2 * j] < vanished && evaluation.gradient[2 * j] <= 0.1 * evaluation.metric[2 * j])
      return true;
    for (std::size_t k = 0; k < j; ++k) {
      const bool can_part = slot(j).free_shape() || slot(k).free_shape() || slot(j).shape == slot(k).shape;
      if (can_part && slot(k).free_scale() && std::abs(point[2 * j + 1] - point[2 * k + 1]) < merged)
        return true;
    }
  }
  return false;
}

bool PolyObjective::is_near(const Vector& point, const PolyMaximum& peak) const {
  for (std::size_t k = 0; k < peak.modes(); ++k) {
    bool matched = false;
    for (std::size_t j = 0; j < filled_.size() && !matched; ++j) {
      if (std::abs(point[2 * j + 1] - peak.log_shape(k)) > same_peak) continue;
      if (filled_[j] != peak.slots[k] && !(slot(j).is_free() && slots_[peak.slots[k]].is_free())) continue;
      const double turn = (std::exp(point[2 * j + 1]) - std::exp(peak.log_shape(k))) * peak.pivots[k];
      matched = std::abs(point[2 * j] - peak.level(k) + turn) < same_peak;
    }
    if (!matched) return false;
  }
  return true;
}

bool PolyObjective::should_abandon(const Vector& point, const Evaluation& evaluation, int steps) const {
  if (steps >= 3 && degenerate(point, evaluation)) return true;
  return known && std::any_of(known->begin(), known->end(), [&](const PolyMaximum& peak) {
           return evaluation.value <= peak.value + 1e-6 && is_near(point, peak);
         });
}

}  // namespace pywb::core

#include "fitting/problems/causes/objective.hpp"

#include <algorithm>

#include "numerics/scalar.hpp"

namespace pywb::core {
namespace {

// A shrinking mode with this share of one failure can add next to nothing to the likelihood.
constexpr double vanished = 1e-4;
// Two maxima are never this close in every coordinate.
constexpr double same_peak = 0.05;

}  // namespace

void CauseObjective::prepare(const CauseTerms& terms, CauseMaximum& start) {
  terms_ = &terms;
  faded_ = start.faded;
  coordinates.clear();
  for (std::size_t j = 0; j < slots_.size(); ++j) {
    const CauseSlot& slot = slots_[j];
    add_mode(slot, terms.exposure.reference, std::log(slot.floor), std::log(slot.ceiling), faded_ & only(j),
             &start.point[2 * j]);
  }
}

void CauseObjective::evaluate(const Vector& point, Evaluation& evaluation) {
  const auto slot_of = [&](std::size_t j) -> const ModeSlot& { return slots_[j]; };
  const simd::Modes modes = modes_at(point, slot_of, shape_, level_);
  sums_.evaluate(*terms_, part_, modes, workers_);
  about_pivots(sums_, modes, slot_of, evaluation);
  for (std::size_t a = 0; a < point.size(); ++a)
    evaluation.metric[a] = std::max(evaluation.metric[a], slots_[a / 2].own);
}

Causes CauseObjective::fading(const Evaluation& evaluation) const {
  Causes found = 0;
  for (std::size_t j = 0; j < slots_.size(); ++j) {
    const CauseSlot& slot = slots_[j];
    if (slot.own == 0 && slot.free_scale() &&
        evaluation.metric[2 * j] < vanished * std::min(slot.shared, 1.0) && evaluation.gradient[2 * j] <= 0)
      found |= only(j);
  }
  return found & ~faded_;
}

bool CauseObjective::is_near(const Vector& point, const CauseMaximum& peak) const {
  if (peak.faded != faded_ || peak.end == End::stalled) return false;
  for (std::size_t j = 0, a = 0; j < slots_.size(); ++j, a += 2) {
    if (faded_ & only(j)) continue;
    if (std::abs(point[a + 1] - peak.point[a + 1]) > same_peak) return false;
    const double turn = (std::exp(point[a + 1]) - std::exp(peak.point[a + 1])) * peak.pivots[j];
    if (std::abs(point[a] - peak.point[a] + turn) > same_peak) return false;
  }
  return true;
}

bool CauseObjective::should_abandon(const Vector& point, const Evaluation& evaluation, int) const {
  if (fading(evaluation)) return true;
  return known && std::any_of(known->begin(), known->end(),
                              [&](const CauseMaximum& peak) { return is_near(point, peak); });
}

}  // namespace pywb::core

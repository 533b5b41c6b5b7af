#include "fitting/competing_risks/surface.hpp"

#include <algorithm>

#include "numerics/scalar.hpp"

namespace pywb::core {
namespace {

// A shrinking mode with this share of one failure can add next to nothing to the likelihood.
constexpr double vanished = 1e-4;
// Two maxima are never this close in every coordinate.
constexpr double same_peak = 0.05;

}  // namespace

void CauseSurface::prepare(const CauseTerms& terms, CausePeak& start) {
  terms_ = &terms;
  faded_ = start.faded;
  coordinates.clear();
  for (std::size_t j = 0; j < slots_.size(); ++j) {
    const CauseSlot& slot = slots_[j];
    add_mode(slot, terms.exposure.reference, std::log(slot.floor), std::log(slot.ceiling), faded_ & only(j),
             &start.point[2 * j]);
  }
}

void CauseSurface::evaluate(const Vector& point, Local& local) {
  const auto slot_of = [&](std::size_t j) -> const ModeSlot& { return slots_[j]; };
  const simd::Modes modes = modes_at(point, slot_of, shape_, level_);
  sums_.evaluate(*terms_, part_, modes, workers_);
  about_pivots(sums_, modes, slot_of, local);
  for (std::size_t a = 0; a < point.size(); ++a)
    local.metric[a] = std::max(local.metric[a], slots_[a / 2].own);
}

Causes CauseSurface::fading(const Local& local) const {
  Causes found = 0;
  for (std::size_t j = 0; j < slots_.size(); ++j) {
    const CauseSlot& slot = slots_[j];
    if (slot.own == 0 && slot.free_scale() && local.metric[2 * j] < vanished * std::min(slot.shared, 1.0) &&
        local.gradient[2 * j] <= 0)
      found |= only(j);
  }
  return found & ~faded_;
}

bool CauseSurface::is_near(const Vector& point, const CausePeak& peak) const {
  if (peak.faded != faded_ || peak.end == End::stalled) return false;
  for (std::size_t j = 0, a = 0; j < slots_.size(); ++j, a += 2) {
    if (faded_ & only(j)) continue;
    if (std::abs(point[a + 1] - peak.point[a + 1]) > same_peak) return false;
    const double turn = (std::exp(point[a + 1]) - std::exp(peak.point[a + 1])) * peak.pivots[j];
    if (std::abs(point[a] - peak.point[a] + turn) > same_peak) return false;
  }
  return true;
}

bool CauseSurface::hopeless(const Vector& point, const Local& local, int) const {
  if (fading(local)) return true;
  return known && std::any_of(known->begin(), known->end(),
                              [&](const CausePeak& peak) { return is_near(point, peak); });
}

}  // namespace pywb::core

#include "fitting/competing_risks/surface.hpp"

#include <algorithm>

#include "numerics/scalar.hpp"

namespace pywb::core {
namespace {

// The longest steps, in log H and in log shape, over which the quadratic is any guide.
constexpr double max_level_step = 3, max_shape_step = 1;
// A shrinking mode with this share of one failure can add next to nothing to the likelihood.
constexpr double vanished = 1e-4;
// Two maxima are never this close in every coordinate.
constexpr double same_peak = 0.05;
constexpr double least_mass = 1e-100;

}  // namespace

void CauseSurface::prepare(const CauseTerms& terms, CausePeak& start) {
  terms_ = &terms;
  faded_ = start.faded;
  coordinates.clear();
  for (std::size_t j = 0; j < slots_.size(); ++j) {
    const CauseSlot& slot = slots_[j];
    const double lowest = std::log(slot.floor), highest = std::log(slot.ceiling);
    double& log_shape = start.point[2 * j + 1];
    log_shape = slot.free_shape() ? std::clamp(log_shape, lowest, highest) : std::log(slot.shape);
    if (!slot.free_scale())
      start.point[2 * j] = std::exp(log_shape) * log_ratio(terms.exposure.reference, slot.scale);
    const bool gone = faded_ & only(j);
    coordinates.push_back({-infinity, infinity, max_level_step, gone || !slot.free_scale()});
    coordinates.push_back({lowest, highest, max_shape_step, gone || !slot.free_shape()});
  }
}

// Its notes hold each mode's pivot, as a value of log H and then as a log time.
void CauseSurface::evaluate(const Vector& point, Local& local) {
  const std::size_t modes = slots_.size(), size = 2 * modes;
  shape_.resize(modes);
  level_.resize(modes);
  for (std::size_t j = 0; j < modes; ++j) {
    level_[j] = point[2 * j];
    shape_[j] = slots_[j].free_shape() ? std::exp(point[2 * j + 1]) : slots_[j].shape;
  }
  sums_.evaluate(*terms_, part_, {shape_.data(), level_.data(), modes}, workers_);

  local.value = sums_.value();
  for (Vector* each : {&local.gradient, &local.metric, &local.notes}) each->resize(size);
  if (local.information.size() != size) local.information.reset(size);
  Matrix& out = local.information;
  for (std::size_t a = 0; a < size; a += 2) {
    const double mass = std::max(sums_.mass(a), least_mass);
    const double v = local.notes[a] = slots_[a / 2].free_scale() ? sums_.mass(a + 1) / mass : 0;
    local.notes[a + 1] = (v - point[a]) / shape_[a / 2];
    local.metric[a] = local.metric[a + 1] = std::max(mass, slots_[a / 2].own);
    local.gradient[a] = sums_.gradient(a);
    local.gradient[a + 1] = sums_.gradient(a + 1) - v * sums_.gradient(a);
    for (std::size_t b = 0; b <= a; b += 2) {
      const double w = local.notes[b], both = sums_.information(a, b);
      const double right = sums_.information(a, b + 1) - w * both;
      out(a, b) = out(b, a) = both;
      out(a + 1, b) = out(b, a + 1) = sums_.information(a + 1, b) - v * both;
      out(a, b + 1) = out(b + 1, a) = right;
      out(a + 1, b + 1) = out(b + 1, a + 1) =
          sums_.information(a + 1, b + 1) - w * sums_.information(a + 1, b) - v * right;
    }
    out(a + 1, a + 1) -= local.gradient[a + 1];
  }
}

void CauseSurface::move(const Vector& point, const Local& local, const Vector& step, Vector& moved) const {
  for (std::size_t a = 0; a < point.size(); a += 2) {
    moved[a] = point[a] + step[a] + std::expm1(step[a + 1]) * (point[a] - local.notes[a]);
    moved[a + 1] = point[a + 1] + step[a + 1];
  }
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

#include "fitting/poly_weibull/surface.hpp"

#include <algorithm>

#include "numerics/scalar.hpp"

namespace pywb::core {
namespace {

// The longest steps, in log H and in log shape, over which the quadratic is any guide.
constexpr double max_level_step = 3, max_shape_step = 1;
// A shrinking mode with so few failures, or two with log shapes so close, could add under 0.001 to the
// likelihood.
constexpr double vanished = 1e-3, merged = 0.01;
// Two maxima are never this close in every coordinate.
constexpr double same_peak = 0.08;

}  // namespace

void PolySurface::prepare(const LogTimes& times, Peak& start, double floor, double ceiling) {
  times_ = &times;
  filled_ = start.slots;
  coordinates.clear();
  coordinates.reserve(start.point.size());
  const double lowest = std::log(floor), highest = std::log(ceiling);
  for (std::size_t j = 0; j < filled_.size(); ++j) {
    double& log_shape = start.point[2 * j + 1];
    log_shape = slot(j).free_shape() ? std::clamp(log_shape, lowest, highest) : std::log(slot(j).shape);
    if (!slot(j).free_scale())
      start.point[2 * j] = std::exp(log_shape) * log_ratio(times.reference, slot(j).scale);
    coordinates.push_back({-infinity, infinity, max_level_step, !slot(j).free_scale()});
    coordinates.push_back({lowest, highest, max_shape_step, !slot(j).free_shape()});
  }
}

// Its notes hold each mode's pivot, as a value of u and then as a log time.
void PolySurface::evaluate(const Vector& point, Local& local) {
  const std::size_t modes = filled_.size(), size = 2 * modes;
  shape_.resize(modes);
  level_.resize(modes);
  for (std::size_t j = 0; j < modes; ++j) {
    level_[j] = point[2 * j];
    shape_[j] = slot(j).free_shape() ? std::exp(point[2 * j + 1]) : slot(j).shape;
  }
  sums_.evaluate(*times_, {shape_.data(), level_.data(), modes}, workers_);

  local.value = sums_.value();
  for (Vector* part : {&local.gradient, &local.metric, &local.notes}) part->resize(size);
  if (local.information.size() != size) local.information.reset(size);
  Matrix& out = local.information;
  // A step (da, dp) about the pivot v is, in the kernel's coordinates, e = e^dp - 1 and a = da - v e.
  for (std::size_t a = 0; a < size; a += 2) {
    const double mass = std::max(sums_.mass(a), 1e-100);
    const double v = local.notes[a] = slot(a / 2).free_scale() ? sums_.mass(a + 1) / mass : 0;
    local.notes[a + 1] = (v - point[a]) / shape_[a / 2];
    local.metric[a] = local.metric[a + 1] = mass / 2;
    local.gradient[a] = sums_.gradient(a);
    local.gradient[a + 1] = sums_.gradient(a + 1) - v * sums_.gradient(a);
    for (std::size_t b = 0; b <= a; b += 2) {
      const double w = local.notes[b], both = sums_.information(a, b);
      const double left = sums_.information(a + 1, b) - v * both,
                   right = sums_.information(a, b + 1) - w * both;
      out(a, b) = out(b, a) = both;
      out(a + 1, b) = out(b, a + 1) = left;
      out(a, b + 1) = out(b + 1, a) = right;
      out(a + 1, b + 1) = out(b + 1, a + 1) =
          sums_.information(a + 1, b + 1) - w * sums_.information(a + 1, b) - v * right;
    }
    out(a + 1, a + 1) -= local.gradient[a + 1];
  }
}

void PolySurface::move(const Vector& point, const Local& local, const Vector& step, Vector& moved) const {
  for (std::size_t a = 0; a < point.size(); a += 2) {
    moved[a] = point[a] + step[a] + std::expm1(step[a + 1]) * (point[a] - local.notes[a]);
    moved[a + 1] = point[a + 1] + step[a + 1];
  }
}

bool PolySurface::degenerate(const Vector& point, const Local& local) const {
  for (std::size_t j = 0; j < filled_.size() && filled_.size() > 1; ++j) {
    if (!slot(j).free_scale()) continue;
    if (local.metric[2 * j] < vanished && local.gradient[2 * j] <= 0.1 * local.metric[2 * j]) return true;
    for (std::size_t k = 0; k < j; ++k) {
      const bool can_part = slot(j).free_shape() || slot(k).free_shape() || slot(j).shape == slot(k).shape;
      if (can_part && slot(k).free_scale() && std::abs(point[2 * j + 1] - point[2 * k + 1]) < merged)
        return true;
    }
  }
  return false;
}

bool PolySurface::is_near(const Vector& point, const Peak& peak) const {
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

bool PolySurface::hopeless(const Vector& point, const Local& local, int steps) const {
  if (steps >= 3 && degenerate(point, local)) return true;
  return known && std::any_of(known->begin(), known->end(), [&](const Peak& peak) {
           return local.value <= peak.value + 1e-6 && is_near(point, peak);
         });
}

}  // namespace pywb::core

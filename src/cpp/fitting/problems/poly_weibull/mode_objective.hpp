// The coordinates in which Weibull modes are climbed, whether or not their causes are known.
#pragma once

#include <algorithm>
#include <cmath>

#include "fitting/optimize/trust_region.hpp"
#include "fitting/problems/poly_weibull/fused.hpp"
#include "numerics/scalar.hpp"

namespace pywb::core {

// What the user has fixed of one mode. NaN is free.
struct ModeSlot {
  double shape = not_a_number, scale = not_a_number;

  bool free_shape() const { return shape != shape; }
  bool free_scale() const { return scale != scale; }
  bool is_free() const { return free_shape() && free_scale(); }
};

// For each mode, a point has log H at the reference time, then the log shape. A step changes a mode's log
// shape, and its log H at a pivot: the mean log time of its failures and exposure. The two are then nearly
// uncorrelated and the objective nearly quadratic, however far the scale is from the data.
class ModeObjective : public Objective {
 public:
  void move(const Vector& point, const Evaluation& evaluation, const Vector& step,
            Vector& moved) const final {
    for (std::size_t a = 0; a < point.size(); a += 2) {
      moved[a] = point[a] + step[a] + std::expm1(step[a + 1]) * (point[a] - evaluation.notes[a]);
      moved[a + 1] = point[a + 1] + step[a + 1];
    }
  }

 protected:
  // Adds a mode's two coordinates, and moves its two `values` inside their limits.
  void add_mode(const ModeSlot& slot, double reference, double lowest, double highest, bool held,
                double* values) {
    // The longest steps, in log H and in log shape, over which the quadratic is any guide.
    constexpr double max_level_step = 3, max_shape_step = 1;
    values[1] = slot.free_shape() ? std::clamp(values[1], lowest, highest) : std::log(slot.shape);
    if (!slot.free_scale()) values[0] = std::exp(values[1]) * log_ratio(reference, slot.scale);
    coordinates.push_back({-infinity, infinity, max_level_step, held || !slot.free_scale()});
    coordinates.push_back({lowest, highest, max_shape_step, held || !slot.free_shape()});
  }

  // `slot(j)` is that of mode j. The modes point into `shape` and `level`.
  template <class Slot>
  static simd::Modes modes_at(const Vector& point, const Slot& slot, Vector& shape, Vector& level) {
    const std::size_t modes = point.size() / 2;
    shape.resize(modes);
    level.resize(modes);
    for (std::size_t j = 0; j < modes; ++j) {
      level[j] = point[2 * j];
      shape[j] = slot(j).free_shape() ? std::exp(point[2 * j + 1]) : slot(j).shape;
    }
    return {shape.data(), level.data(), modes};
  }

  // Each mode's metric is its mass. Its notes hold its pivot, as a value of log H and then as a log time.
  template <class Slot>
  static void about_pivots(const ModeSums& sums, const simd::Modes& modes, const Slot& slot,
                           Evaluation& evaluation) {
    constexpr double least_mass = 1e-100;
    const std::size_t size = 2 * modes.size;
    evaluation.value = sums.value();
    for (Vector* part : {&evaluation.gradient, &evaluation.metric, &evaluation.notes}) part->resize(size);
    if (evaluation.information.size() != size) evaluation.information.reset(size);
    Matrix& out = evaluation.information;
    // A step (da, dp) about the pivot v is, in the kernel's coordinates, e = e^dp - 1 and a = da - v e.
    for (std::size_t a = 0; a < size; a += 2) {
      const double mass = evaluation.metric[a] = evaluation.metric[a + 1] =
          std::max(sums.mass(a), least_mass);
      const double v = evaluation.notes[a] = slot(a / 2).free_scale() ? sums.mass(a + 1) / mass : 0;
      evaluation.notes[a + 1] = (v - modes.level[a / 2]) / modes.shape[a / 2];
      evaluation.gradient[a] = sums.gradient(a);
      evaluation.gradient[a + 1] = sums.gradient(a + 1) - v * sums.gradient(a);
      for (std::size_t b = 0; b <= a; b += 2) {
        const double w = evaluation.notes[b], both = sums.information(a, b);
        const double right = sums.information(a, b + 1) - w * both;
        out(a, b) = out(b, a) = both;
        out(a + 1, b) = out(b, a + 1) = sums.information(a + 1, b) - v * both;
        out(a, b + 1) = out(b + 1, a) = right;
        out(a + 1, b + 1) = out(b + 1, a + 1) =
            sums.information(a + 1, b + 1) - w * sums.information(a + 1, b) - v * right;
      }
      out(a + 1, a + 1) -= evaluation.gradient[a + 1];
    }
  }
};

}  // namespace pywb::core

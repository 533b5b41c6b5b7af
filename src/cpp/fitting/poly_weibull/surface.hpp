// The poly-Weibull log-likelihood as the optimiser sees it.
#pragma once

#include "fitting/climb.hpp"
#include "fitting/poly_weibull/fused.hpp"
#include "numerics/recycled.hpp"

namespace pywb::core {

// What the user has fixed of one mode. NaN is free.
struct ModeSlot {
  double shape = not_a_number, scale = not_a_number;

  bool free_shape() const { return shape != shape; }
  bool free_scale() const { return scale != scale; }
  bool is_free() const { return free_shape() && free_scale(); }
};

// Where a climb ended. For each mode, `point` has log H at the reference time, then the log shape.
struct Peak {
  Vector point;
  std::vector<std::size_t> slots;  // Which slot each mode fills.
  double value = -infinity;        // Without LogTimes::constant.
  End end = End::abandoned;
  Vector pivots;

  std::size_t modes() const { return slots.size(); }
  double level(std::size_t j) const { return point[2 * j]; }
  double log_shape(std::size_t j) const { return point[2 * j + 1]; }
};

// A step changes a mode's log shape, and its log H at a pivot: the mean log time of its failures and
// exposure. The two are then nearly uncorrelated and the surface nearly quadratic, however far the scale is
// from the data.
class PolySurface : public Surface {
 public:
  PolySurface(const std::vector<ModeSlot>& slots, int workers) : slots_(slots), workers_(workers) {}

  // Readies the surface for the modes of `start`, and moves those inside their limits.
  void prepare(const LogTimes& times, Peak& start, double floor, double ceiling);

  void evaluate(const Vector& point, Local& local) override;
  void move(const Vector& point, const Local& local, const Vector& step, Vector& moved) const override;
  bool hopeless(const Vector& point, const Local& local, int steps) const override;

  // Maxima already found. A climb that comes near one is given up.
  const std::vector<Peak>* known = nullptr;

  // Whether a mode has vanished or two have merged.
  bool degenerate(const Vector& point, const Local& local) const;

 private:
  const ModeSlot& slot(std::size_t j) const { return slots_[filled_[j]]; }
  bool is_near(const Vector& point, const Peak& peak) const;

  const std::vector<ModeSlot>& slots_;
  int workers_;
  const LogTimes* times_ = nullptr;
  struct Memory {
    std::vector<std::size_t> filled;
    FusedSums sums;
    Vector shape, level;
  };
  Recycled<Memory> memory_;
  std::vector<std::size_t>& filled_ = memory_->filled;
  FusedSums& sums_ = memory_->sums;
  Vector &shape_ = memory_->shape, &level_ = memory_->level;
};

}  // namespace pywb::core

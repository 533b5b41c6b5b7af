// The poly-Weibull log-likelihood as the optimiser sees it.
#pragma once

#include "fitting/compressed_copies.hpp"
#include "fitting/problems/poly_weibull/mode_objective.hpp"
#include "numerics/recycled.hpp"

namespace pywb::core {

// Where a climb ended. The point is as in ModeObjective.
struct PolyMaximum {
  Vector point;
  std::vector<std::size_t> slots;  // Which slot each mode fills.
  double value = -infinity;        // Without LogTimes::constant.
  End end = End::abandoned;
  Vector pivots;
  Stage stage = Stage::all;  // The rows on which it was climbed, and to which its value refers.

  std::size_t modes() const { return slots.size(); }
  double level(std::size_t j) const { return point[2 * j]; }
  double log_shape(std::size_t j) const { return point[2 * j + 1]; }
};

// Whether the peak fills every slot whose scale is fixed. Such a mode cannot fade away, so no model without
// it is a special case.
bool has_fixed_scales(const PolyMaximum& peak, const std::vector<ModeSlot>& slots);

class PolyObjective : public ModeObjective {
 public:
  PolyObjective(const std::vector<ModeSlot>& slots, int workers) : slots_(slots), workers_(workers) {}

  // Readies the objective for the modes of `start`, and moves those inside their limits.
  void prepare(const LogTimes& times, PolyMaximum& start, double floor, double ceiling);

  void evaluate(const Vector& point, Evaluation& evaluation) override;
  bool should_abandon(const Vector& point, const Evaluation& evaluation, int steps) const override;

  // Maxima already found. A climb that comes near one is given up.
  const std::vector<PolyMaximum>* known = nullptr;

  // Whether a mode has vanished or two have merged.
  bool degenerate(const Vector& point, const Evaluation& evaluation) const;

 private:
  const ModeSlot& slot(std::size_t j) const { return slots_[filled_[j]]; }
  bool is_near(const Vector& point, const PolyMaximum& peak) const;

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

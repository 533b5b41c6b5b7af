// The log-likelihood of one part of the causes as the optimiser sees it.
#pragma once

#include "fitting/problems/causes/likelihood.hpp"
#include "fitting/problems/poly_weibull/mode_objective.hpp"

namespace pywb::core {

// What a search knows of one cause beforehand.
struct CauseSlot : ModeSlot, CauseTerms::Evidence {
  std::size_t cause = 0;
  double floor = 0, ceiling = infinity;  // For its shape.
};

// Where a climb ended. The point is as in ModeObjective.
struct CauseMaximum {
  Vector point, pivots;
  double value = -infinity;
  End end = End::abandoned;
  Causes faded = 0;  // By place in the part: the modes that the likelihood is better without.
};

class CauseObjective : public ModeObjective {
 public:
  CauseObjective(Causes part, const std::vector<CauseSlot>& slots, int workers)
      : part_(part), slots_(slots), workers_(workers) {}

  // Moves the start inside its limits. Faded modes are held.
  void prepare(const CauseTerms& terms, CauseMaximum& start);

  void evaluate(const Vector& point, Evaluation& evaluation) override;
  bool should_abandon(const Vector& point, const Evaluation& evaluation, int steps) const override;

  // The modes, not yet held, that have all but vanished and still shrink.
  Causes fading(const Evaluation& evaluation) const;

  // Ends already found. A climb that comes near one is given up.
  const std::vector<CauseMaximum>* known = nullptr;

 private:
  bool is_near(const Vector& point, const CauseMaximum& peak) const;

  Causes part_, faded_ = 0;
  const std::vector<CauseSlot>& slots_;
  int workers_;
  const CauseTerms* terms_ = nullptr;
  CauseSums sums_;
  Vector shape_, level_;
};

}  // namespace pywb::core

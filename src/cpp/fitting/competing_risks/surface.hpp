// The log-likelihood of one part of the causes as the optimiser sees it.
#pragma once

#include "fitting/competing_risks/likelihood.hpp"
#include "fitting/poly_weibull/mode_surface.hpp"

namespace pywb::core {

// What a search knows of one cause beforehand.
struct CauseSlot : ModeSlot, CauseTerms::Evidence {
  std::size_t cause = 0;
  double floor = 0, ceiling = infinity;  // For its shape.
};

// Where a climb ended. The point is as in ModeSurface.
struct CausePeak {
  Vector point, pivots;
  double value = -infinity;
  End end = End::abandoned;
  Causes faded = 0;  // By place in the part: the modes that the likelihood is better without.
};

class CauseSurface : public ModeSurface {
 public:
  CauseSurface(Causes part, const std::vector<CauseSlot>& slots, int workers)
      : part_(part), slots_(slots), workers_(workers) {}

  // Moves the start inside its limits. Faded modes are held.
  void prepare(const CauseTerms& terms, CausePeak& start);

  void evaluate(const Vector& point, Local& local) override;
  bool hopeless(const Vector& point, const Local& local, int steps) const override;

  // The modes, not yet held, that have all but vanished and still shrink.
  Causes fading(const Local& local) const;

  // Ends already found. A climb that comes near one is given up.
  const std::vector<CausePeak>* known = nullptr;

 private:
  bool is_near(const Vector& point, const CausePeak& peak) const;

  Causes part_, faded_ = 0;
  const std::vector<CauseSlot>& slots_;
  int workers_;
  const CauseTerms* terms_ = nullptr;
  CauseSums sums_;
  Vector shape_, level_;
};

}  // namespace pywb::core

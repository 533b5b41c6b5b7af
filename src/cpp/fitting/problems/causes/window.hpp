// The chance of failing in an interval from one of some causes: the integral of their hazard times S.
#pragma once

#include "fitting/problems/causes/cause_terms.hpp"

namespace pywb::core {

// Integrates over log time, with the exact derivatives of the integrand at the same points.
class WindowIntegral {
 public:
  explicit WindowIntegral(const simd::Modes& modes) : modes_(modes) {}

  // Adds the log of the chance, given survival to the window's start, times the window's weight. It is NaN
  // where the chance is too small for the budget of points, which is below about e^-4000.
  void add(const CauseWindow& window, const simd::Sums& sums);

  // Writes each mode's share of the chance.
  void shares(const CauseWindow& window, double* out);

 private:
  double integrate(const CauseWindow& window, bool differentiate);
  double log_lower_bound(double from, double to) const;
  void add_panel(double from, double width, bool differentiate);
  bool rest_is_negligible(double at, double total_slope) const;

  // Places are log times less the anchor, which is the window's start unless that is age 0.
  double u(std::size_t j, double at) const { return at_anchor_[j] + modes_.shape[j] * at; }
  double gained(std::size_t j, double at) const;

  simd::Modes modes_;
  std::vector<std::size_t> candidates_;
  Causes listed_ = 0;
  bool from_new_ = false;
  Vector at_anchor_, at_start_;  // log H at the anchor, and H at the start.

  // The sums over the panels, as simd::Kernels::window_panel lays them out, in units of e^log_unit_.
  double log_unit_ = 0;
  Vector sums_;
};

}  // namespace pywb::core

// The poly-Weibull log-likelihood of lives whose causes are known, unknown, or narrowed to a set.
#pragma once

#include "fitting/problems/causes/cause_terms.hpp"
#include "fitting/problems/poly_weibull/fused.hpp"

namespace pywb::core {

// The sums over all terms of one part. Terms that are only hazards add no mass: an early failure would drag a
// steep mode's pivot far from where its likelihood curves.
class CauseSums : public ModeSums {
 public:
  // `modes` has one mode for each member of `part`, which is a union of some of `terms.parts()`.
  void evaluate(const CauseTerms& terms, Causes part, const simd::Modes& modes, int workers);

 private:
  void add(const LogTimes& times, const simd::Modes& modes, int workers);
  void add_hazard(double x, double weight, const simd::Modes& modes);

  Vector shape_, level_, slope_;
  std::vector<std::size_t> chosen_;
  FusedSums fused_;
};

// In all the shapes, then all the scales. The model has one mode for each of the data's causes.
Derivatives cause_derivatives(const Model& poly_weibull, const LifeData& labelled, int workers = all_workers);

// The same from prepared terms, for repeated use.
Derivatives cause_derivatives(const Model& poly_weibull, const CauseTerms& terms, int workers = all_workers);

// With each parameter measured in units of its own value, which keeps the derivatives in range.
Derivatives relative_cause_derivatives(const PolyModes& modes, const CauseTerms& terms, int workers);

// For each row in turn, the probability of each cause given its time and candidates; NaN for a survivor.
// The data may have no labels.
Vector cause_probability(const Model& poly_weibull, const LifeData& data);

// The failures that each cause accounts for.
Vector failures_by_cause(const Model& poly_weibull, const LifeData& data);

}  // namespace pywb::core

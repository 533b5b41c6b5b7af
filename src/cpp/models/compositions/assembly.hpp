// Compositions of a list of parts, and the starting values of terms that compete.
#pragma once

#include "models/compositions/compositions.hpp"

namespace pywb::core {

class Assembly : public Composition {
 public:
  // Parts of one family are put in the order of their first parameter, each with its own weight.
  void sort(double* values) const override;

 protected:
  using Composition::Composition;

  // The same composition without one of its parts, for each part that differs from the next.
  std::vector<Contained> without_each(CompositionPtr (*make)(Families)) const;

  // The part that is missing from such a family.
  std::size_t missing(const Contained& inner) const;

  // `values`, with that part fitted to the summary.
  Vector with_part(Vector values, std::size_t part, EmpiricalSummary summary, const double* held) const;
};

// Ways to share a summary among `count` hazards that act one after another.
std::vector<std::vector<EmpiricalSummary>> successive_hazards(const EmpiricalSummary& summary,
                                                              std::size_t count);

// Sketches of a hazard that might be added to one that fits: steep ones late in life, and a shallow one.
std::vector<EmpiricalSummary> further_hazards(const EmpiricalSummary& summary);

// The tail and rate of a weighted sum of events.
Share blend(const std::vector<Share>& shares, const Exprs& weights = {});

// A side's tail and rate, with a tail that has overflowed replaced by a finite one of the same rank.
Share finite_share(const Side& side);

// The reverse, for a result.
Share overflowed(const Share& share);

}  // namespace pywb::core

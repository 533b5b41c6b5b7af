// What tied ages say about how the data were recorded. Exact ages are never tied, so ties mean rounding.
#pragma once

#include "data/life_data.hpp"

namespace pywb::core {

// Whether every unit was seen from new, and either failed at an exact age or was suspended at the age of a
// single failure. Where several failures share that age it is a rounded one, and the test stopped at a date.
bool is_stopped_by_failures(const LifeData& data, bool is_life);

// The failures that lie at the oldest age that a unit is known to have reached, and the span of ages that
// they could have been rounded from.
struct OldestTie {
  double failures;
  double from, age;
  // Once those may have come just after `from`, a tie at `from` is in effect the oldest. So it has a span
  // too, which starts here. Without such a tie this equals `from`.
  double earlier_from;
};

// Nothing unless there are at least two. Ages count as tied if they lie within the share `closeness` of the
// oldest, and well apart from the failure before them. The span starts at that failure, or at half the age.
std::optional<OldestTie> oldest_tie(const LifeData& data, double closeness);

// These give the same rows, in the same order, with some exact failures turned into intervals.

// Those of the tie, and of the tie before it.
LifeData with_tie_spread(const LifeData& data, const OldestTie& tie);

// All that share their age with another, each in an interval that reaches half way to the nearest other
// failure. Nothing if there are none.
std::optional<LifeData> with_ties_spread(const LifeData& data);

// All of them, each in the step that ends at its age.
LifeData as_rounded_up(const LifeData& data, double step);

// The step of which the age of every exact failure is a whole multiple, if some of them are tied.
std::optional<double> rounding_step(const LifeData& data);

}  // namespace pywb::core

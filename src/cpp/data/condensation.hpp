// Short weighted copies of the rows, for the search of any family to climb on before it turns to all of them.
#pragma once

#include "data/observations.hpp"

namespace pywb::core {

// Both copies are sorted, have equal rows merged, and keep the ends of each list exact. Their errors grow
// with the number of units, so a search must measure them.
struct Condensed {
  // The weights must all have one sign.
  Condensed(const Observations& rows, bool positive_ages);

  Observations coarse;  // A few hundred rows, which serve for a density that is smooth across the sample.
  Observations fine;    // A few thousand, which also show the sharpest part that a search allows.
};

}  // namespace pywb::core

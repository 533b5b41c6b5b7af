// Lives that are counted in cycles or demands.
#pragma once

#include "data/observations.hpp"

namespace pywb::core {

// The rows for a life whose least count is `first`. As for any life, an interval or an entry from 0 has no
// lower bound. Throws DataError for an age that is not a possible count.
Observations counted_rows(const LifeData& data, double first);

}  // namespace pywb::core

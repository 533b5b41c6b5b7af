// Fewer rows that have nearly the same likelihood, for data with few failures among very many suspensions.
#pragma once

#include <optional>

#include "data/life_data.hpp"

namespace pywb::core {

// Suspensions whose ages and entries agree to about 0.1% become one row at their means. Failures, and rows
// with a cutoff, stay as they are. Nothing if that would not halve the rows. Ages must not be negative.
std::optional<LifeData> merged_suspensions(const LifeData& data);

}  // namespace pywb::core

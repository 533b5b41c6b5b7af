// Fewer rows that have nearly the same likelihood, for data with few failures among very many suspensions.
#pragma once

#include <optional>

#include "data/life_data.hpp"

namespace pywb::core {

// Suspensions whose ages and entries agree to about 0.1% become one row at their means. Failures, and rows
// with a cutoff, stay as they are. Nothing if that would not halve the rows. Ages must not be negative.
std::optional<LifeData> merged_suspensions(const LifeData& data);

// These rows from the youngest to the oldest, with the suspensions of one age as one row. The likelihood is
// the same. Nothing unless they are failures at positive ages and suspensions, with no truncation and no
// causes.
std::optional<LifeData> in_order_of_age(const LifeData& data, const std::size_t* rows, std::size_t count);

}  // namespace pywb::core

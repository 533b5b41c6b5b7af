// Warranty records: the claims that have been reported so far, and the units that have none.
#pragma once

#include "data/life_data.hpp"

namespace pywb::core {

// What is known of each row beyond its age. The rows are the claims, at their ages at failure, and the units
// with no claim, at their ages now. Every age is a time since the sale.
struct ClaimDetails {
  Vector now;             // A claim's time since the sale, on the date of the data. NaN if it is not known.
  Vector delay;           // The whole days from the failure to its report. NaN if they are not known.
  Vector usage;           // At the failure. NaN if it is not known.
  bool is_daily = false;  // Whether the ages come from dates. A failure at the age k then came on day k.
};

}  // namespace pywb::core

// Checks of what a fit assumes about the units that it was given.
#pragma once

#include "fitting/problem.hpp"

namespace pywb::core {

// The age at which the failures stop dead, or all but stop, while units run on. A life whose hazard only
// tapers off has none.
std::optional<double> age_where_failures_stop(const LifeData& data);

Remark ended_warranty_note(double age);

// The claims of each period of sale against a fit.
struct SalesCheck {
  Vector expected, lower, upper;  // The limits hold 95% of the counts.
  Vector pvalue;                  // Two-sided, and multiplied by the number of periods.
};

// `ages` are those of some units now, of which `sold` belong to the period at each place in `periods`.
SalesCheck check_sales(const Fitted& fitted, double warranty, const Vector& ages, const Vector& sold,
                       const std::vector<std::size_t>& periods, const Vector& claims);

}  // namespace pywb::core

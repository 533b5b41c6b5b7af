// The choices that a summary leaves to the core.
#pragma once

#include "inference/quantity.hpp"

namespace pywb::core {

// The best method of limits, and the only place where that is settled. It is the calibrated one, unless there
// are so many failures that Wald's agrees, or the model is too slow for it.
LimitMethod usual_method(const Fitted& fitted, Quantity quantity);

// The fit on the rows from which a summary finds its limits, which are fewer if there are many suspensions.
Fitted for_reporting(const Fitted& fitted);

// The same fit, as if its number of modes had been given. Nothing unless that was chosen from the data.
std::optional<Fitted> with_modes_as_found(const Fitted& fitted);

// A summary has a second row, for the modes as found, if allowing for others widens a limit by a tenth. A
// reliability is judged by the share that fails. A limit that was not asked for is NaN.
bool is_widened(const Limits& wide, const Limits& narrow, bool is_reliability);

// What that row assumes.
std::string modes_assumption(std::size_t modes);

// A quantile of each of many lives of one family. `table` has a row of parameters for each.
Vector quantile_of_each(const FamilyPtr& family, const Vector& table, double share);

}  // namespace pywb::core

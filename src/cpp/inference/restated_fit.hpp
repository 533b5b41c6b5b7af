// The same fit on rows that suit a search for limits better.
#pragma once

#include "fitting/problem.hpp"

namespace pywb::core {

// On fewer rows, if it has many suspensions. Its likelihood differs by about a millionth for each failure.
Fitted with_merged_suspensions(const Fitted& fitted);

// Along a flat or broken ridge, the rounding errors of a sum can decide where a walk ends. With the rows
// sorted, those errors are the same whatever order the user gave. This leaves a regression, a joint model or
// a long sample as it is.
ProblemPtr on_sorted_rows(const ProblemPtr& problem);

// The same with the fit repeated on them, unless that reaches another estimate.
Fitted refitted_on_sorted_rows(const Fitted& fitted);

}  // namespace pywb::core

// Short weighted copies of prepared lives, for a search to climb on before it turns to all the rows.
#pragma once

#include "data/log_times.hpp"

namespace pywb::core {

// A copy whose poly-Weibull likelihood is close to that of `times` at any shape up to `steepest`. Its bins
// divide each doubling of the distance from the greatest age into 2^bits. With 3 bits it has a few hundred
// rows, and each further bit doubles those and divides the error by about 16. The error grows with the number
// of units, so a search must measure it: see fitting/compressed_copies.hpp.
LogTimes compressed(const LogTimes& times, double steepest, int bits);

// The same for one list of windows.
TermList compressed_windows(const TermList& windows, double steepest, int bits);

}  // namespace pywb::core

// Shares the failures among the modes of a poly-Weibull.
#pragma once

#include "data/log_times.hpp"

namespace pywb::core {

// The number of failures that each mode accounts for. Those in windows are shared to about 0.1%.
Vector mode_failures(const LogTimes& times, const simd::Modes& modes, int workers);

}  // namespace pywb::core

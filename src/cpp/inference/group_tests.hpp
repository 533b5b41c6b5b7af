// Whether groups of units differ.
#pragma once

#include "inference/groups.hpp"
#include "inference/significance.hpp"

namespace pywb::core {

// Each throws NoMaximumError or std::invalid_argument, with the reason, if it cannot be made. The first two
// are by the likelihood ratio. Their p-values are simulated if a group has few failures or an irregular fit.

// A life for each group against one for all.
TestResult same_life(const Fitter& fitter, std::shared_ptr<const LifeData> data, const Grouping& grouping,
                     const Batch& batch);

// A life for each group against a scale for each with one shape.
TestResult same_shape(const Fitter& fitter, std::shared_ptr<const LifeData> data, const Grouping& grouping,
                      const Batch& batch);

// The log-rank test, which assumes no family. It allows for counts, ties and late entry.
TestResult log_rank(const LifeData& data, const Grouping& grouping);

}  // namespace pywb::core

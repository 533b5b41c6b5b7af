// What follows from a fit of degradation or of fatigue, beyond the life of a new unit.
#pragma once

#include <optional>

#include "fitting/degradation.hpp"
#include "inference/intervals.hpp"

namespace pywb::core {

// The time that one unit has left after its last reading, with the error of the fit mixed in. Nothing if it
// has reached the threshold.
std::optional<Model> remaining_life(const Fitted& fitted, std::size_t unit);

// The stress under which this share of specimens fails within each of the request's points, which are lives.
// A life that is infinite gives a quantile of the fatigue limit itself.
Intervals fatigue_strength(const Fitted& fitted, double share, LimitRequest request,
                           const Batcher& batcher = {});

// The notes of the fit, in the terms of its shown parameters, and what had to be assumed about any readings.
Remarks shown_notes(const Fitted& fitted);

// The request's points are places among the shown parameters.
Intervals shown_intervals(const Fitted& fitted, LimitRequest request, const Batcher& batcher = {});

}  // namespace pywb::core

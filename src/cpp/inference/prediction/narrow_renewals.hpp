// The renewals of a life that has a steep mode. They come in waves, which last for thousands of lives and are
// too sharp for a grid over the whole time.
#pragma once

#include "inference/prediction/counts.hpp"
#include "models/model.hpp"

namespace pywb::core {

// The span of ages over which H grows by the factor e, where that is least beside the age. Infinite if the
// life has no steep mode.
double narrowest_width(const Model& life);

// The distribution of the number of renewals by t at one position. `width` is the life's narrowest. Nothing
// if the life also spreads over too many such widths.
std::optional<CountTable> narrow_renewals(const Model& life, double t, double width);

// Whether t holds so many lives that the number of renewals is nearly normal, with no waves left.
bool is_past_the_waves(const Model& life, double t);

}  // namespace pywb::core

// A scenario: what the life could be if a wear-out that the data do not yet show has begun.
//
// No prior over all shapes gives limits that both hold and are of use, so the shape is stated. One Weibull
// mode of that shape takes a share of the failures expected so far, and the fitted life keeps the rest. The
// prior is flat in the square root of that share, so the data decide how much of the mode could be hidden.
#pragma once

#include "inference/prediction/uncertain_life.hpp"

namespace pywb::core {

// The shape of the scenario that a forecast has by default, if its modes were chosen from the data.
constexpr double usual_wear_out = 4;

// The draws of the life with that mode added. They need no seed. Throws std::invalid_argument unless the life
// is a continuous one that starts at 0, and was estimated from data without stresses.
UncertainLife with_wear_out(const UncertainLife& life, double shape);

// Throws std::invalid_argument unless it is that of a wear-out.
void require_wear_out_shape(double shape);

// What the row of that scenario assumes.
std::string wear_out_assumption(double shape);

}  // namespace pywb::core

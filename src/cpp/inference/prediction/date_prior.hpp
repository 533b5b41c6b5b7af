// The prior under which prediction limits hold their level.
//
// A prior that is flat in the log scale is exact for a test that stopped at a failure. Field data stop at a
// date, and there it costs the shape a degree of freedom, so that the upper limit is too low. With L the
// number of failures expected so far, those data need sqrt(L) d(log L) in its place. The more of the units
// have failed, the less it matters how the test stopped.
#pragma once

#include "inference/posterior/draws.hpp"

namespace pywb::core {

// The power to which the ratio of the two priors is raised: 0 for a test that stopped at a failure, and
// otherwise the share of the units that are still running.
double weight_of_date(const LifeData& data);

// The prior of one Weibull is L and the shape to these powers, as a density in their logarithms. It is times
// a normal density of the log shape about its estimate, which is all but flat, and matters only where the
// data leave the shape open on one side.
struct DatePowers {
  double of_level, of_shape;
};
DatePowers date_powers(const LifeData& data);
constexpr double log_shape_spread = 4;

// Moves the draws' weights to that prior. Theirs must be flat in each log scale, or with `is_by_level` in log
// L. With hundreds of failures the prior does not matter, and they are left as they are.
void weigh_for_date(const Fitted& fitted, bool is_by_level, Draws& draws);

}  // namespace pywb::core

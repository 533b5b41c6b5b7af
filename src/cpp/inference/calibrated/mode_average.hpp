// Draws from the posterior of a poly-Weibull or a mixture, over every number of modes that the data allow.
//
// Limits that take the chosen number as true are far too narrow, because a real early mode is often too weak
// to be chosen. The quantiles of these draws allow for it. They come from a fixed seed, so they repeat
// exactly.
#pragma once

#include "inference/posterior/draws.hpp"

namespace pywb::core {

struct ModeAverage {
  Draws over_counts;
  Draws of_fitted_count;  // Empty if that count was not weighed.
  std::size_t most;       // The greatest count that was weighed.
  double effective;       // The effective number of `over_counts`.
  Remarks remarks;
};

bool has_chosen_modes(const Fitted& fitted);

// The number of modes that the user gave, or 0 if it was chosen from the data.
std::size_t given_modes(const Fitted& fitted);

// Null if the problem has no mode spaces, or their posteriors have no peak. Each thread keeps its last two
// answers, since a report or a search asks for several limits of one fit in turn.
std::shared_ptr<const ModeAverage> mode_average(const Fitted& fitted);

}  // namespace pywb::core

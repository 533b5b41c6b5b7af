// Draws of a fit where no posterior is sampled.
#pragma once

#include <functional>
#include <vector>

#include "inference/intervals.hpp"

namespace pywb::core {

// From the normal approximation in the fit's coordinates. Empty if an edge is so near that it does not hold.
std::vector<Model> normal_draws(const Fitted& fitted, std::size_t count);

// The same about the mode under the problem's matching prior, which allows for a spread being underestimated.
std::vector<Model> draws_about_mode(const Fitted& fitted, std::size_t count);

using LimitFinder = std::function<Intervals(LimitRequest)>;

// Tilts and shifts each drawn life on Weibull paper, so that the draws' quantiles agree with these limits.
void match_limits(std::vector<Model>& draws, const Model& estimate, const LimitFinder& find);

}  // namespace pywb::core

// What the choice of a family does to an answer.
//
// A one-sided 95% limit on B1 from the best of three families is too high in about a fifth of samples.
#pragma once

#include <string>
#include <vector>

#include "inference/intervals.hpp"

namespace pywb::core {

// The places of the fits that the data support: the first, those whose AIC is within 5 of its, and those with
// more parameters whose AIC is no worse. The fits must be in their ranked order.
std::vector<std::size_t> supported_fits(const std::vector<Fitted>& ranked);

// The estimate is that of the first fit, and each limit is the widest among the supported ones. `own` has the
// intervals of each of those, and `names` their names.
Intervals widest_intervals(const std::vector<Intervals>& own, const std::vector<std::string>& names);

struct RivalLife {
  std::string name;
  Model life;
};

// The other common families with two parameters that fit about as well as this one, or better. It is empty
// for a fit with which they cannot be compared.
std::vector<RivalLife> equal_rivals(const Fitted& fitted);

// A caution that gives the figure of the rival that lies furthest outside the limits, if any does. The
// request has one point.
Remarks remarks_on_rivals(const std::vector<RivalLife>& rivals, const LimitRequest& request, double lower,
                          double upper);

}  // namespace pywb::core

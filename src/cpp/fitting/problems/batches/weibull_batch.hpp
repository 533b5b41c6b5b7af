// One batch's likelihood under one Weibull. An effect only moves the scale, so the rows are summed once for
// each shape, and not at every node of the integral.
#pragma once

#include "data/life_data.hpp"
#include "fitting/optimize/trust_region.hpp"

namespace pywb::core {

// Its coordinates are the logarithms of the shape and of the scale over `unit`, and it lacks a constant. Null
// unless the rows are failures at known ages and suspensions, of units that were watched from new.
std::shared_ptr<Objective> weibull_batch(const LifeData& data, const std::vector<std::size_t>& rows,
                                         double unit);

}  // namespace pywb::core

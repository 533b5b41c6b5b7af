// Weighted draws from a posterior, and the limits that they put on any quantity.
#pragma once

#include "inference/quantity.hpp"

namespace pywb::core {

// The models may differ in their number of modes.
struct Draws {
  std::vector<Model> models;
  Vector weights;
  // Empty, or for each model the shares of its hazard that fixes leave, in place of a request's own.
  std::vector<Vector> remaining{};
};

// So many places among the weights, each repeated in proportion to its weight, by systematic sampling.
std::vector<std::size_t> equally_likely(const Vector& weights, std::size_t count);

struct DrawnLimits {
  Vector median;
  std::vector<Limits> limits;
};

// Adds the median and the limits of one point, from equally likely values.
void add_limits_of(DrawnLimits& found, const Vector& values, const LimitRequest& request, Support range);

// The weighted quantiles of the quantity at each of the request's points. For a parameter, all the models
// must be of one family.
DrawnLimits limits_from_draws(const Problem& problem, const Draws& draws, const LimitRequest& request);

}  // namespace pywb::core

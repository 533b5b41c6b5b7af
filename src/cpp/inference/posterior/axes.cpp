#include "inference/posterior/axes.hpp"

#include <algorithm>

#include "fitting/priors.hpp"
#include "numerics/scalar.hpp"

namespace pywb::core {
namespace {

// The standard deviations of the default priors, each on its axis.
constexpr double scale_spread = 4;   // A factor of 30,000 either way from the oldest age.
constexpr double form_spread = 1.5;  // A factor of 50 either way from 1, or odds of as much.
constexpr double rate_spread = 2;    // The lam of e^(lam t), times the oldest age.
constexpr double gap_spread = 2;  // From a threshold to the first failure, or a ceiling to the last survivor.
constexpr double location_spread = 3;  // In units of the range of the ages.
constexpr double slope_spread = 10;    // In log life, for one standard deviation of a stress.

Axis axis_of(const Parameter& parameter, std::size_t i, const Frame& frame) {
  const Range& range = parameter.range;
  const double usual_gap = std::log(0.3 * std::max(std::abs(frame.first_dead), 0.1));
  if (parameter.role == Role::weight) return {i, Axis::weight};
  if (parameter.role == Role::threshold) return {i, Axis::below, frame.first_dead, 0, usual_gap, gap_spread};
  if (parameter.role == Role::ceiling) return {i, Axis::above, frame.last_alive, 0, usual_gap, gap_spread};
  if (parameter.role == Role::latent) return {i, Axis::above, 0, 0, 0, form_spread};
  if (range.low > -infinity && range.high < infinity)
    return {i, Axis::within, range.low, range.high - range.low, 0, form_spread};
  if (range.high < infinity) return {i, Axis::below, range.high, 0, 0, form_spread};
  if (range.low == -infinity) {
    if (parameter.role == Role::log_location) return {i, Axis::linear, 0, 0, 0, scale_spread};
    const bool is_an_age = parameter.dimension.power == 1;
    return {
        i, Axis::linear, 0, 0, is_an_age ? (frame.first_dead + frame.last_alive) / 2 : 0, location_spread};
  }
  if (parameter.role == Role::shape)
    return {i, Axis::above, range.low, 0, usual_log_shape, usual_log_shape_spread};
  if (parameter.role == Role::spread)
    return {i, Axis::above, range.low, 0, -usual_log_shape, usual_log_shape_spread};
  if (parameter.role == Role::rate) return {i, Axis::above, range.low, 0, 0, rate_spread};
  const bool is_a_size = parameter.role == Role::scale || !parameter.dimension.is_none();
  return {i, Axis::above, range.low, 0, 0, is_a_size ? scale_spread : form_spread};
}

}  // namespace

double Axis::value(double y) const {
  switch (kind) {
    case above:
    case weight:
      return origin + std::exp(y);
    case below:
      return origin - std::exp(y);
    case within:
      return origin + width / (1 + std::exp(-y));
    default:
      return y;
  }
}

double Axis::coordinate(double value) const {
  switch (kind) {
    case above:
    case weight:
      return std::log(value - origin);
    case below:
      return std::log(origin - value);
    case within:
      return std::log((value - origin) / (origin + width - value));
    default:
      return value;
  }
}

double Axis::log_slope(double y) const {
  if (kind == within) return y - 2 * log_add(0, y);
  return kind == above || kind == below ? y : 0;
}

std::vector<Axis> axes_of(const Parameterization& parameterization, std::size_t life_size) {
  std::vector<Axis> axes;
  for (std::size_t i = 0; i < parameterization.size(); ++i) {
    if (parameterization.coordinates()[i].held) continue;
    axes.push_back(i < life_size || parameterization.family().parameters()[i].role == Role::latent
                       ? axis_of(parameterization.family().parameters()[i], i, parameterization.frame())
                       : Axis{i, Axis::linear, 0, 0, 0, slope_spread});
  }
  return axes;
}

bool sets_the_scale(const Parameter& parameter) {
  const bool is_an_age = parameter.dimension.power == 1 && !parameter.dimension.has_exponent();
  return parameter.role == Role::log_location ||
         (is_an_age && (parameter.role == Role::scale || parameter.role == Role::location));
}

}  // namespace pywb::core

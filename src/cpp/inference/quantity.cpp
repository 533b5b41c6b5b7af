#include "inference/quantity.hpp"

#include <numeric>

#include "models/properties/moments.hpp"
#include "numerics/scalar.hpp"
#include "numerics/text.hpp"

namespace pywb::core {

void require_level(double level) {
  if (!(level > 0 && level < 1))
    throw std::invalid_argument("level is " + exact_text(level) +
                                ", but it must be between 0 and 1, such as 0.95.");
}

void require_points(Quantity quantity, const Vector& points) {
  for (double p : points) {
    if (quantity == Quantity::quantile && (p < 0 || p > 1))
      throw std::invalid_argument("p is " + exact_text(p) +
                                  ", but it must be in [0, 1]. The B10 life is p = 0.1.");
  }
}

Deviates deviates_for(double level, LimitSide side) {
  require_level(level);
  const double z = normal_deviate((1 - level) / (side == LimitSide::both ? 2 : 1));
  return {side == LimitSide::upper ? infinity : z, side == LimitSide::lower ? infinity : z};
}

Vector life_values(const Model& life, Quantity quantity, const Vector& points) {
  if (quantity == Quantity::mean) return Vector(points.size(), moment(life, 1));
  Function function = Function::sf;
  if (quantity == Quantity::quantile) function = Function::ppf;
  if (quantity == Quantity::hazard) function = Function::hazard;
  Vector values(points.size());
  life.evaluate(function, points.data(), points.size(), values.data());
  return values;
}

Vector values_of(const Problem& problem, const Fit& fit, const LimitRequest& request) {
  if (is_of_life(request.quantity))
    return life_values(problem.life(fit, request.condition), request.quantity, request.points);
  const Vector& parameters = fit.model.values();
  Vector values;
  for (double point : request.points) {
    const auto index = static_cast<std::size_t>(point);
    if (request.quantity == Quantity::parameter) {
      values.push_back(parameters.at(index));
      continue;
    }
    const Contrast& contrast = request.contrasts.at(index);
    const double sum = std::inner_product(contrast.weights.begin(), contrast.weights.end(),
                                          parameters.begin(), contrast.constant);
    values.push_back(contrast.factor ? sum * parameters.at(*contrast.factor) : sum);
  }
  return values;
}

Support range_of(const Model& life, Quantity quantity, double at) {
  const Family& family = life.family();
  if (quantity == Quantity::parameter) {
    const Range& range = family.parameters()[static_cast<std::size_t>(at)].range;
    return {range.low, range.high};
  }
  if (quantity == Quantity::reliability) return {0, 1};
  if (quantity == Quantity::contrast) return {-infinity, infinity};
  if (family.traits().discrete)
    return quantity == Quantity::hazard ? Support{0, 1} : Support{life.support().lower, infinity};
  if (quantity == Quantity::hazard) return {0, infinity};
  return family.widest_support(life.values().data());
}

}  // namespace pywb::core

#include "inference/quantity.hpp"

#include <algorithm>
#include <numeric>

#include "numerics/scalar.hpp"
#include "numerics/text.hpp"

namespace pywb::core {

// A new quantity of a life needs a line here for Python to ask for it.
Quantity Quantity::named(const std::string& name) {
  const std::pair<const char*, Quantity> all[] = {
      {"parameter", parameter},     {"contrast", contrast}, {"quantile", quantile},
      {"reliability", reliability}, {"hazard", hazard},     {"mean", mean},
  };
  for (const auto& [own, quantity] : all) {
    if (name == own) return quantity;
  }
  throw std::invalid_argument("there is no quantity " + in_quotes(name) + ".");
}

void require_level(double level) {
  if (!(level > 0 && level < 1))
    throw std::invalid_argument("level is " + exact_text(level) +
                                ", but it must be between 0 and 1, such as 0.95.");
}

void require_points(Quantity quantity, const Vector& points) {
  if (!is_of_life(quantity)) return;
  for (double point : points) quantity->check(point);
}

Deviates deviates_for(double level, LimitSide side) {
  require_level(level);
  const double z = normal_deviate((1 - level) / (side == LimitSide::both ? 2 : 1));
  return {side == LimitSide::upper ? infinity : z, side == LimitSide::lower ? infinity : z};
}

LimitRequest LimitRequest::only(std::size_t k) const {
  return {quantity, {points[k]}, method,
          deviates, condition,   contrasts,
          required, subject,     each_given.empty() ? given : each_given.at(k)};
}

void require_request(const Problem& problem, const Model& fitted, const LimitRequest& request) {
  const bool has_ages = request.given || !request.each_given.empty();
  require_request(has_ages ? problem.life(fitted, request.condition) : fitted, request);
}

void require_request(const Model& life, const LimitRequest& request) {
  for (std::size_t k = 0; k < request.each_given.size(); ++k) require_request(life, request.only(k));
  require_points(request.quantity, request.points);
  if (!request.given) return;
  const double given = *request.given;
  const std::string stated = "given is " + exact_text(given);
  if (!std::isfinite(given) || (life.family().is_life() && given < 0))
    throw std::invalid_argument(stated + ", but it must be the age that the unit has reached.");
  if (life.family().traits().discrete && given != std::floor(given))
    throw std::invalid_argument(stated + ", but the ages of this life are whole numbers.");
  // Beyond this cumulative hazard, the chance of surviving is 0 in floating point.
  constexpr double most_cumulative = 745;
  if (!(life(Function::cumhazard, given) < most_cumulative))
    throw std::invalid_argument(stated + ", but under this fit no unit survives to that age.");
}

Vector values_of(const Problem& problem, const Model& fitted, const LimitRequest& request) {
  Vector values;
  if (is_of_life(request.quantity)) {
    const Model life = problem.life(fitted, request.condition);
    if (request.each_given.empty()) return request.quantity->values(life, request.points, request.given);
    for (std::size_t k = 0; k < request.points.size(); ++k)
      values.push_back(request.quantity->values(life, {request.points[k]}, request.each_given.at(k))[0]);
    return values;
  }
  const Vector& parameters = fitted.values();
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

Support range_of(const Model& life, const LimitRequest& request, double at) {
  if (is_of_life(request.quantity)) return request.quantity->range(life, request.given);
  if (request.quantity == Quantity::contrast) return {-infinity, infinity};
  const Range& range = life.family().parameters()[static_cast<std::size_t>(at)].range;
  return {range.low, range.high};
}

double confidence_of(const std::function<double(double)>& margin) {
  // Beyond this deviate the confidence is within 1e-9 of 0 or 1, and it is found about as closely.
  constexpr double furthest = 6;
  constexpr int halvings = 26;
  const double direction = margin(0) >= 0 ? 1 : -1;
  double near = 0, far = 0;
  for (bool crossed = false; !crossed;) {
    if (std::abs(near = far) >= furthest) return normal_cdf(near);
    const double there = margin(far += direction);
    if (std::isnan(there)) return there;
    crossed = direction * there < 0;
  }
  for (int k = 0; k < halvings; ++k) {
    const double middle = (near + far) / 2, there = margin(middle);
    if (std::isnan(there)) return there;
    if (direction * there < 0) {
      far = middle;
    } else {
      near = middle;
    }
  }
  return normal_cdf((near + far) / 2);
}

double fewest_failures(const Fitted& fitted) {
  const Vector& of_modes = fitted.fit.mode_failures;
  if (!of_modes.empty()) return *std::min_element(of_modes.begin(), of_modes.end());
  const Dataset& data = fitted.problem->data();
  return data.rows ? data.rows->failures() : data.lives->failures();
}

}  // namespace pywb::core

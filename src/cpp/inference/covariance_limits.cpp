// The variance of a quantity is the sum of its squared slopes along the columns of the covariance's Cholesky
// factor. Along the parameters themselves, the slopes of an intercept and a coefficient could all but cancel.
#include "inference/covariance_limits.hpp"

#include <algorithm>
#include <cmath>

#include "numerics/scalar.hpp"

namespace pywb::core {
namespace {

// Slopes are differences over four points, this share of a standard error apart, or a tenth of that and so on
// where a point would leave the family.
constexpr double first_step = 2e-3;
constexpr int most_shortenings = 8;

// On the scale of each point's limits.
Vector scaled_values(const Problem& problem, const Model& model, const LimitRequest& request, bool in_logs) {
  if (!is_of_life(request.quantity)) return values_of(problem, model, request);
  const Model life = problem.life(model, request.condition);
  if (request.each_given.empty())
    return request.quantity->wald_values(life, request.points, request.given, in_logs);
  Vector all;
  for (std::size_t k = 0; k < request.points.size(); ++k)
    all.push_back(
        request.quantity->wald_values(life, {request.points[k]}, request.each_given[k], in_logs)[0]);
  return all;
}

Vector slopes_along(const Fitted& fitted, const Vector& direction, const LimitRequest& request,
                    bool in_logs) {
  double step = first_step;
  for (int k = 0; k < most_shortenings; ++k, step /= 10) {
    try {
      Vector slopes(request.points.size());
      for (const auto& [place, weight] :
           {std::pair(-2, 1), std::pair(-1, -8), std::pair(1, 8), std::pair(2, -1)}) {
        Vector values = fitted.fit.model.values();
        for (std::size_t i = 0; i < values.size(); ++i) values[i] += place * step * direction[i];
        const Vector own = scaled_values(
            *fitted.problem, Model(fitted.fit.model.shared_family(), std::move(values)), request, in_logs);
        for (std::size_t j = 0; j < slopes.size(); ++j) slopes[j] += weight * own[j];
      }
      for (double& slope : slopes) slope /= 12 * step;
      return slopes;
    } catch (const std::invalid_argument&) {
      continue;
    }
  }
  return Vector(request.points.size(), not_a_number);
}

Limits of_parameter(const Fitted& fitted, std::size_t i, const Deviates& deviates) {
  const Fit& fit = fitted.fit;
  const Parameter& parameter = fit.model.family().parameters()[i];
  const double value = fit.model.values()[i],
               most = is_shape(parameter) ? fitted.problem->fitter().options.max_shape : parameter.range.high;
  if (fit.is_fixed(i)) return {value, value};
  if (std::isnan(fit.se[i])) return {not_a_number, not_a_number, no_limit};
  return {deviates.below == infinity ? parameter.range.low
                                     : wald_step(parameter.range, value, -deviates.below * fit.se[i]),
          deviates.above == infinity
              ? most
              : std::min(wald_step(parameter.range, value, deviates.above * fit.se[i]), most)};
}

}  // namespace

std::optional<std::vector<Vector>> directions_of(const Fit& fit) {
  std::vector<std::size_t> places;
  for (std::size_t a = 0; a < fit.free.size(); ++a) {
    if (fit.states[fit.free[a]] == ParameterState::estimated) places.push_back(a);
  }
  const auto error = [&](std::size_t i) { return fit.se[fit.free[places[i]]]; };
  Matrix correlation(places.size());
  for (std::size_t i = 0; i < places.size(); ++i) {
    for (std::size_t k = 0; k < places.size(); ++k)
      correlation(i, k) = i == k ? 1 : fit.covariance(places[i], places[k]) / error(i) / error(k);
  }
  const std::optional<Matrix> root = cholesky(correlation);
  if (!root) return {};
  std::vector<Vector> all(places.size(), Vector(fit.se.size()));
  for (std::size_t k = 0; k < places.size(); ++k) {
    for (std::size_t i = k; i < places.size(); ++i) all[k][fit.free[places[i]]] = (*root)(i, k) * error(i);
    for (std::size_t i = 0; i < fit.se.size(); ++i) {
      if (fit.states[i] != ParameterState::derived) continue;
      const auto [first, end] = weight_run(fit.model.family().parameters(), i);
      for (std::size_t j = first; j < end; ++j) all[k][i] -= j == i ? 0 : all[k][j];
    }
  }
  return all;
}

double wald_step(const Range& range, double value, double change) {
  if (range.low == -infinity) return value + change;
  const double above = value - range.low, below = range.high - value;
  if (range.high == infinity) return range.low + times_exp(above, change / above);
  const double odds = times_exp(below / above, -change / above - change / below);
  return range.low + (range.high - range.low) / (1 + odds);
}

std::vector<Limits> covariance_limits(const Fitted& fitted, const LimitRequest& request) {
  const Fit& fit = fitted.fit;
  const Quantity quantity = request.quantity;
  std::vector<Limits> all;
  if (quantity == Quantity::parameter) {
    for (double i : request.points) all.push_back(of_parameter(fitted, std::size_t(i), request.deviates));
    return all;
  }
  const Model life = is_of_life(quantity) ? fitted.problem->life(fit.model, request.condition) : fit.model;
  const bool in_logs =
      is_of_life(quantity) && (!quantity->is_an_age() || is_in_logs(life, request.given, false));
  const Vector centres = scaled_values(*fitted.problem, fit.model, request, in_logs),
               values = values_of(*fitted.problem, fit.model, request);
  const std::optional<std::vector<Vector>> directions = directions_of(fit);
  Vector variances(centres.size(), directions ? 0 : not_a_number);
  for (const Vector& direction : directions.value_or(std::vector<Vector>())) {
    const Vector slopes = slopes_along(fitted, direction, request, in_logs);
    for (std::size_t k = 0; k < slopes.size(); ++k) variances[k] += slopes[k] * slopes[k];
  }
  for (std::size_t k = 0; k < centres.size(); ++k) {
    const double point = request.points[k];
    const Given given = request.each_given.empty() ? request.given : request.each_given[k];
    if (std::isnan(point) || fit.free.empty() ||
        (is_of_life(quantity) && quantity->is_certain(life, point, given))) {
      all.push_back({values[k], values[k], 0, double(values[k] >= request.required)});
      continue;
    }
    if (!std::isfinite(centres[k] + variances[k])) {
      all.push_back({not_a_number, not_a_number, no_limit});
      continue;
    }
    const Support range = range_of(life, request, point);
    const auto limit = [&](double z) {
      const double moved = std::isinf(z) ? z : centres[k] + z * std::sqrt(variances[k]);
      return std::clamp(is_of_life(quantity) ? quantity->from_wald_scale(moved, in_logs) : moved, range.lower,
                        range.upper);
    };
    Limits& own = all.emplace_back(Limits{limit(-request.deviates.below), limit(request.deviates.above)});
    if (!std::isnan(request.required))
      own.confidence = confidence_of([&](double z) { return limit(-z) - request.required; });
  }
  return all;
}

}  // namespace pywb::core

#include "inference/quantity.hpp"

#include <algorithm>
#include <numeric>

#include "models/discrete/counts.hpp"
#include "models/properties/moments.hpp"
#include "models/properties/properties.hpp"
#include "numerics/scalar.hpp"
#include "numerics/text.hpp"

namespace pywb::core {
namespace {

// For counts it is the sum of the reliabilities from the age given on. Far out, where they change slowly, the
// sum is the integral of the continuous life behind them, with the end corrections of Euler and Maclaurin.
double mean_left(const Model& life, double given) {
  double mean;
  if (!life.family().traits().discrete) {
    mean_residual_life(life, &given, 1, &mean);
    return mean;
  }
  constexpr std::size_t direct_terms = 2000;
  Vector counts(direct_terms + 1);
  std::iota(counts.begin(), counts.end(), given);
  const Vector surviving = life_values(life, Quantity::reliability, counts, given);
  const double direct = std::accumulate(surviving.begin(), surviving.end() - 1, 0.0), last = surviving.back();
  if (last < epsilon * epsilon) return direct;
  mean_residual_life(life, &counts.back(), 1, &mean);
  return direct + last * (mean + 0.5) + (surviving[direct_terms - 1] - last) / 12;
}

Vector values_given(const Model& life, Quantity quantity, const Vector& points, double given) {
  Vector values(points.size());
  const double reached = life(Function::cumhazard, given);
  if (quantity == Quantity::reliability) {
    life.evaluate(Function::cumhazard, points.data(), points.size(), values.data());
    for (std::size_t k = 0; k < points.size(); ++k)
      values[k] = points[k] <= given ? 1 : reached == infinity ? 0 : std::exp(reached - values[k]);
  } else if (quantity == Quantity::mean) {
    std::fill(values.begin(), values.end(), mean_left(life, given));
  } else {
    Vector levels;
    for (double p : points) levels.push_back(std::log(reached - std::log1p(-p)));
    life.ages(levels.data(), levels.size(), values.data());
    for (std::size_t k = 0; k < points.size(); ++k) {
      const double age = life.family().traits().discrete ? count_at(life, values[k]) : values[k];
      values[k] = std::isnan(points[k]) ? points[k] : points[k] == 0 ? 0 : std::max(age - given, 0.0);
    }
  }
  return values;
}

}  // namespace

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

Vector life_values(const Model& life, Quantity quantity, const Vector& points, std::optional<double> given) {
  if (given && quantity != Quantity::hazard) return values_given(life, quantity, points, *given);
  if (quantity == Quantity::mean) return Vector(points.size(), moment(life, 1));
  Function function = Function::sf;
  if (quantity == Quantity::quantile) function = Function::ppf;
  if (quantity == Quantity::hazard) function = Function::hazard;
  Vector values(points.size());
  life.evaluate(function, points.data(), points.size(), values.data());
  return values;
}

void require_request(const Problem& problem, const Model& fitted, const LimitRequest& request) {
  require_points(request.quantity, request.points);
  if (!request.given) return;
  const Model life = problem.life(fitted, request.condition);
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
  if (is_of_life(request.quantity))
    return life_values(problem.life(fitted, request.condition), request.quantity, request.points,
                       request.given);
  const Vector& parameters = fitted.values();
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

Support range_of(const Model& life, const LimitRequest& request, double at) {
  const Family& family = life.family();
  const Quantity quantity = request.quantity;
  if (quantity == Quantity::parameter) {
    const Range& range = family.parameters()[static_cast<std::size_t>(at)].range;
    return {range.low, range.high};
  }
  if (quantity == Quantity::reliability) return {0, 1};
  if (quantity == Quantity::contrast) return {-infinity, infinity};
  if (request.given && quantity != Quantity::hazard) return {0, infinity};
  if (family.traits().discrete)
    return quantity == Quantity::hazard ? Support{0, 1} : Support{life.support().lower, infinity};
  if (quantity == Quantity::hazard) return {0, infinity};
  return family.widest_support(life.values().data());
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

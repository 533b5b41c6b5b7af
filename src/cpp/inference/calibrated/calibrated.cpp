#include "inference/calibrated/calibrated.hpp"

#include <algorithm>

#include "inference/calibrated/mode_average.hpp"
#include "inference/weibayes.hpp"
#include "numerics/scalar.hpp"

namespace pywb::core {
namespace {

// A limit at least this many standard errors out is not allowed to leave out the estimate.
constexpr double holds_estimate_from = 1;

bool is_in_order(const Model& model) {
  Vector sorted = model.values();
  model.family().sort(sorted.data());
  return sorted == model.values();
}

std::vector<Limits> posterior_limits(const Fitted& fitted, const LimitRequest& request,
                                     const Vector& values) {
  const std::size_t given = given_modes(fitted), own = fitted.fit.mode_failures.size();
  const bool is_chosen = has_chosen_modes(fitted);
  if (!(is_chosen && fitted.fit.is_maximum()) && given < 2) return {};
  // A parameter, or a fix to one mode, means something only among models with the fitted number of modes.
  const Vector& left = request.condition.remaining;
  const bool names_modes = !is_of_life(request.quantity) ||
                           std::adjacent_find(left.begin(), left.end(), std::not_equal_to<>()) != left.end();
  if (names_modes && (own < 2 || !is_in_order(fitted.fit.model))) return {};
  const std::shared_ptr<const ModeAverage> average = mode_average(fitted);
  if (!average) return {};
  const bool is_averaged = is_chosen && !names_modes && !fitted.modes_as_found;
  const Draws& draws = names_modes || fitted.modes_as_found ? average->of_fitted_count : average->over_counts;
  if (draws.models.empty()) return {};
  std::vector<Limits> limits = limits_from_draws(*fitted.problem, draws, request).limits;
  // The average leans towards more modes, which can move a limit inwards when the chosen number is right. So
  // each limit is at least as cautious as that number's own.
  const bool has_own = is_averaged && !average->of_fitted_count.models.empty();
  const std::vector<Limits> of_own =
      has_own ? limits_from_draws(*fitted.problem, average->of_fitted_count, request).limits : limits;
  for (std::size_t k = 0; k < limits.size(); ++k) {
    limits[k].lower = std::min(limits[k].lower, of_own[k].lower);
    limits[k].upper = std::max(limits[k].upper, of_own[k].upper);
    limits[k].confidence = std::min(limits[k].confidence, of_own[k].confidence);
    limits[k].techniques = is_averaged ? averaged_modes : given_modes_posterior;
    if (request.deviates.below >= holds_estimate_from && values[k] < limits[k].lower)
      limits[k].lower = values[k];
    if (request.deviates.above >= holds_estimate_from && values[k] > limits[k].upper)
      limits[k].upper = values[k];
  }
  return limits;
}

// Every quantity is then a monotone function of the scale.
std::vector<Limits> known_shape_limits(const Fitted& fitted, const LimitRequest& request) {
  const Fit& fit = fitted.fit;
  const Family& family = fit.model.family();
  const Problem& problem = *fitted.problem;
  if (fit.free.size() != 1 || family.parameters()[fit.free[0]].role != Role::scale || problem.regressors() ||
      !problem.is_row_by_row())
    return {};
  const Vector& estimate = fit.model.values();
  const std::optional<ShapeAndScale> weibull = family.weibull_modes() == 1
                                                   ? ShapeAndScale{estimate[0], estimate[1]}
                                                   : family.as_weibull(estimate.data());
  if (!weibull || weibull->scale != estimate[fit.free[0]] || !fit.is_maximum()) return {};
  const LifeData& data = *problem.data().rows;
  if (!Weibayes::takes(data)) return {};
  const Weibayes chi_squared(data, weibull->shape);
  const auto values_expecting = [&](double failures) {
    Vector values = estimate;
    values[fit.free[0]] =
        std::clamp(times_exp(weibull->scale, log_ratio(data.failures(), failures) / weibull->shape),
                   smallest_normal, largest);
    return values_of(problem, Model(fit.model.shared_family(), std::move(values)), request);
  };
  // More failures make the life shorter, and its scale smaller.
  const bool rises = !is_of_life(request.quantity) || request.quantity->rises_with_life();
  const auto side = [&](double sign, double z) {
    const bool pessimistic = (sign < 0) == rises;
    if (z == infinity) return Vector();
    return values_expecting(pessimistic ? chi_squared.most_failures(normal_cdf(z))
                                        : chi_squared.fewest_failures(normal_cdf(z)));
  };
  const Vector lower = side(-1, request.deviates.below), upper = side(1, request.deviates.above);
  std::vector<Limits> limits;
  for (std::size_t k = 0; k < request.points.size(); ++k) {
    const double point = request.points[k];
    Support range = range_of(fit.model, request, point);
    if (request.quantity == Quantity::parameter && fit.is_fixed(std::size_t(point)))
      range.lower = range.upper = estimate[std::size_t(point)];
    Limits& one = limits.emplace_back(
        Limits{lower.empty() ? range.lower : lower[k], upper.empty() ? range.upper : upper[k]});
    one.techniques = known_shape;
    if (!std::isnan(request.required))
      one.confidence = confidence_of([&](double z) { return side(-1, z)[k] - request.required; });
  }
  return limits;
}

}  // namespace

std::vector<Limits> limits_without_profile(const Fitted& fitted, const LimitRequest& request,
                                           const Vector& values) {
  std::vector<Limits> limits = posterior_limits(fitted, request, values);
  return limits.empty() ? known_shape_limits(fitted, request) : limits;
}

void make_monotone(const LimitRequest& request, std::vector<Limits>& limits) {
  if (!is_of_life(request.quantity) || request.quantity->trend() == 0 || !request.each_given.empty()) return;
  std::vector<std::size_t> order;  // From the least value to the greatest.
  for (std::size_t k = 0; k < limits.size(); ++k) {
    if (!std::isnan(request.points[k])) order.push_back(k);
  }
  std::sort(order.begin(), order.end(),
            [&](std::size_t a, std::size_t b) { return request.points[a] < request.points[b]; });
  if (request.quantity->trend() < 0) std::reverse(order.begin(), order.end());
  double highest = -infinity, lowest = infinity;
  for (std::size_t i = 0; i < order.size(); ++i) {
    double &upper = limits[order[i]].upper, &lower = limits[order[order.size() - 1 - i]].lower;
    if (!std::isnan(upper)) highest = upper = std::max(upper, highest);
    if (!std::isnan(lower)) lowest = lower = std::min(lower, lowest);
  }
}

}  // namespace pywb::core

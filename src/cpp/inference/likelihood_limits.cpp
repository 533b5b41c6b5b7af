#include "inference/likelihood_limits.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "inference/profile.hpp"

#include "numerics/scalar.hpp"

namespace pywb::core {
namespace {

// On the logarithm of a positive value, or the log odds of one that has two bounds.
double wald_step(const Range& range, double value, double change) {
  if (range.low == -infinity) return value + change;
  const double above = value - range.low, below = range.high - value;
  if (range.high == infinity) return range.low + times_exp(above, change / above);
  const double odds = times_exp(below / above, -change / above - change / below);
  return range.low + (range.high - range.low) / (1 + odds);
}

// The level at which a one-sided limit meets a requirement. `margin` falls as the limit's deviate rises.
double confidence(const std::function<double(double)>& margin) {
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

// A contrast of parameters that are themselves linear in the coordinates.
Contrast in_coordinates(const Contrast& given, const LocalLikelihood& local) {
  Contrast contrast{Vector(given.weights.size()), given.constant, given.factor};
  for (std::size_t i = 0; i < given.weights.size(); ++i) {
    if (given.weights[i] == 0) continue;
    const LinearParameter& parameter = local.linear_parameters.at(i).value();
    const double weight = given.weights[i] / parameter.divisor;
    contrast.constant += weight * parameter.contrast.constant;
    for (std::size_t k = 0; k < contrast.weights.size(); ++k)
      contrast.weights[k] += weight * parameter.contrast.weights[k];
  }
  return contrast;
}

// Whether a quantile or a mean is taken as its logarithm. Along a profile, a free threshold can take it below
// 0.
bool is_positive(const Model& life, Quantity quantity, bool profile) {
  const bool is_count = life.family().traits().discrete && quantity == Quantity::quantile;
  return life.family().is_life() || (!profile && life.support().lower >= 0 && !is_count);
}

class Finder {
 public:
  Finder(const Fitted& fitted, LocalLikelihood& local, const LimitRequest& request, Quantity quantity,
         const Contrast& contrast = {})
      : fit_(fitted.fit),
        life_(local.life()),
        request_(request),
        quantity_(quantity),
        profile_(request.method == LimitMethod::profile),
        max_shape_(fitted.problem->fitter().options.max_shape),
        local_(local),
        target_(local, quantity, is_positive(life_, quantity, profile_), contrast) {}

  Limits at(double point) {
    if (quantity_ == Quantity::parameter) return of_parameter(static_cast<std::size_t>(point));
    if (std::isnan(point)) return {point, point};
    const bool discrete = life_.family().traits().discrete;
    if (discrete && quantity_ == Quantity::reliability) point = std::floor(point);
    if (quantity_ != Quantity::contrast && (fit_.free.empty() || is_certain(point))) {
      const double value = life_values(life_, quantity_, {point})[0];
      return {value, value, 0, double(value >= request_.required)};
    }
    target_.aim_at(point);
    Curvature here;
    target_.evaluate(local_.point(), here, false);
    if (!std::isfinite(here.value)) return {not_a_number, not_a_number, no_limit};
    const Vector shift = local_.covariance_times(here.gradient);
    double variance = 0;
    for (std::size_t i = 0; i < shift.size(); ++i)
      variance += shift[i] == 0 ? 0 : shift[i] * here.gradient[i];
    if (!(variance >= 0 && variance < infinity)) return {not_a_number, not_a_number, no_limit};
    const double rising = quantity_ == Quantity::reliability ? -1 : 1;
    Limits limits{};
    const auto side = [&](double sign, double z) {
      if (z == infinity) return target_.natural(sign * rising * infinity);
      if (!profile_) return target_.natural(here.value + sign * rising * z * std::sqrt(variance));
      const ProfileEnd end =
          follow_profile(local_, target_, z < 0 ? -sign * rising : sign * rising, std::abs(z), fit_.units);
      limits.caveats |= caveats(end, sign);
      return end.kind == ProfileEnd::lost
                 ? not_a_number
                 : target_.natural(end.kind == ProfileEnd::open ? end.direction * infinity : end.value);
    };
    const Support range = range_of(life_, quantity_, point);
    limits.lower = std::clamp(side(-1, request_.deviates.below), range.lower, range.upper);
    limits.upper = std::clamp(side(1, request_.deviates.above), range.lower, range.upper);
    if (discrete && quantity_ == Quantity::quantile) {
      limits.lower = std::ceil(limits.lower);
      limits.upper = std::ceil(limits.upper);
    }

    if (std::isnan(request_.required)) return limits;
    const unsigned of_limits = limits.caveats;
    limits.confidence = confidence([&](double z) { return side(-1, z) - request_.required; });
    limits.caveats = of_limits | (std::isnan(limits.confidence) ? not_reached : 0u);
    return limits;
  }

 private:
  // Where every member of the family agrees.
  bool is_certain(double point) const {
    const Family& family = life_.family();
    if (quantity_ == Quantity::quantile) return point == 0 && (family.is_life() || family.traits().discrete);
    if (quantity_ == Quantity::mean) return false;
    if (family.traits().discrete && point < life_.support().lower) return true;
    if (point == -infinity || (family.is_life() && point < 0)) return true;
    if (quantity_ == Quantity::hazard) return false;
    return point == infinity ? !family.traits().defective
                             : point == 0 && family.is_life() && !family.traits().has_atom;
  }

  static unsigned caveats(const ProfileEnd& end, double sign) {
    if (end.kind == ProfileEnd::open) return sign < 0 ? open_below : open_above;
    return end.kind == ProfileEnd::lost ? not_reached : end.on_limit ? on_search_limit : 0u;
  }

  Limits of_parameter(std::size_t i) {
    const Parameter& parameter = life_.family().parameters()[i];
    const double value = fit_.model.values()[i];
    if (fit_.is_fixed(i)) return {value, value};
    const bool can_move = profile_ && std::isnan(local_.parameterization().held()[i]);
    if (!can_move && std::isnan(fit_.se[i])) return {not_a_number, not_a_number, no_limit};
    if (profile_) target_.aim_at(double(i));
    const double rising = parameter.role == Role::threshold || parameter.role == Role::reciprocal ? -1 : 1;
    Limits limits{};
    const auto side = [&](double sign, double z) {
      const double far_end = sign < 0              ? parameter.range.low
                             : is_shape(parameter) ? max_shape_
                                                   : parameter.range.high;
      if (z == infinity) return far_end;
      if (!profile_)
        return std::min(wald_step(parameter.range, value, sign * z * fit_.se[i]),
                        is_shape(parameter) ? max_shape_ : infinity);
      const ProfileEnd end =
          follow_profile(local_, target_, z < 0 ? -sign * rising : sign * rising, std::abs(z), fit_.units);
      const double reached = local_.parameterization().read(end.point).values[i];
      const bool through_infinity = parameter.role == Role::reciprocal && reached * value < 0;
      limits.caveats |= through_infinity ? caveats({ProfileEnd::open}, sign) : caveats(end, sign);
      const bool meets_data =
          (parameter.role == Role::threshold && sign > 0) || (parameter.role == Role::ceiling && sign < 0);
      if (end.kind == ProfileEnd::lost) return not_a_number;
      return through_infinity || (end.kind == ProfileEnd::open && !meets_data) ? far_end : reached;
    };
    limits.lower = side(-1, request_.deviates.below);
    limits.upper = side(1, request_.deviates.above);
    return limits;
  }

  const Fit& fit_;
  const Model& life_;
  const LimitRequest& request_;
  Quantity quantity_;
  bool profile_;
  double max_shape_;
  LocalLikelihood& local_;
  Target target_;
};

}  // namespace

std::vector<Limits> likelihood_limits(const Fitted& fitted, const LimitRequest& request, std::size_t first,
                                      std::size_t count) {
  LocalLikelihood local = fitted.problem->likelihood_near(fitted.fit, request.condition);
  Finder finder(fitted, local, request, request.quantity);
  const auto of_contrast = [&](const Contrast& contrast) {
    return Finder(fitted, local, request, Quantity::contrast, contrast).at(1);
  };
  const auto of_parameter = [&](std::size_t i) {
    const bool is_linear =
        !local.linear_parameters.empty() && local.linear_parameters[i] && !fitted.fit.is_fixed(i);
    if (!is_linear) return finder.at(double(i));
    Limits limits = of_contrast(local.linear_parameters[i]->contrast);
    limits.lower /= local.linear_parameters[i]->divisor;
    limits.upper /= local.linear_parameters[i]->divisor;
    return limits;
  };
  std::vector<Limits> all;
  for (std::size_t k = first; k < first + count; ++k) {
    check_interrupt();
    const double point = request.points[k];
    if (request.quantity == Quantity::parameter) {
      all.push_back(of_parameter(static_cast<std::size_t>(point)));
    } else if (request.quantity == Quantity::contrast) {
      all.push_back(of_contrast(in_coordinates(request.contrasts[static_cast<std::size_t>(point)], local)));
    } else {
      all.push_back(finder.at(point));
    }
  }
  return all;
}

}  // namespace pywb::core

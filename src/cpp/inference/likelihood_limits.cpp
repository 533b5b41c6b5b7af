#include "inference/likelihood_limits.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "fitting/single_climb.hpp"
#include "inference/calibrated/conditional.hpp"
#include "inference/calibrated/laplace.hpp"
#include "inference/calibrated/skovgaard.hpp"
#include "inference/covariance_limits.hpp"
#include "inference/profile.hpp"
#include "numerics/scalar.hpp"

namespace pywb::core {
namespace {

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

std::unique_ptr<Target> target_of(const LocalLikelihood& local, const LimitRequest& request,
                                  Quantity quantity, const Contrast& contrast) {
  if (quantity == Quantity::parameter) return std::make_unique<ParameterTarget>(local);
  if (quantity == Quantity::contrast) return std::make_unique<ContrastTarget>(local, contrast);
  return quantity->target(local, request.given, request.method != LimitMethod::wald);
}

// What makes calibrated limits more accurate than the profile's. Each is prepared on first use.
class Calibration {
 public:
  Calibration(const Fitted& fitted, LocalLikelihood& local, const LimitRequest& request)
      : fitted_(fitted), local_(local), request_(request) {}

  // Null unless the limits of this quantity can be exact.
  ConditionalPivots* exact(Quantity quantity) {
    const bool is_pivotal = is_of_life(quantity) ? quantity->is_pivotal() : quantity == Quantity::parameter;
    if (!is_wanted() || !is_pivotal || request_.given || !request_.each_given.empty()) return nullptr;
    if (!pivots_) pivots_ = conditional_pivots(fitted_, local_, request_.deviates);
    return pivots_->get();
  }

  Correction correction() {
    if (!is_wanted()) return {};
    if (!correction_)
      correction_ =
          fitted_.problem->has_prior() ? laplace_correction(local_) : skovgaard_correction(fitted_, local_);
    return *correction_;
  }

  bool is_wanted() const { return request_.method == LimitMethod::calibrated; }

 private:
  const Fitted& fitted_;
  LocalLikelihood& local_;
  const LimitRequest& request_;
  std::optional<std::unique_ptr<ConditionalPivots>> pivots_;
  std::optional<Correction> correction_;
};

class Finder {
 public:
  Finder(const Fitted& fitted, LocalLikelihood& local, Calibration& calibration, const LimitRequest& request,
         Quantity quantity, const Contrast& contrast = {})
      : fit_(fitted.fit),
        life_(local.life()),
        request_(request),
        quantity_(quantity),
        profile_(request.method != LimitMethod::wald),
        is_location_scale_(fit_.model.family().is_location_scale() ||
                           fit_.model.family().weibull_modes() == 1),
        max_shape_(fitted.problem->fitter().options.max_shape),
        local_(local),
        calibration_(calibration),
        target_(target_of(local, request, quantity, contrast)) {}

  Limits at(double point) {
    corrected_ = plain_ = {};
    if (quantity_ == Quantity::parameter) return of_parameter(static_cast<std::size_t>(point));
    if (std::isnan(point)) return {point, point};
    const bool discrete = is_of_life(quantity_) && life_.family().traits().discrete;
    if (discrete) point = quantity_->whole_point(point);
    if (is_of_life(quantity_) && (fit_.free.empty() || quantity_->is_certain(life_, point, request_.given))) {
      const double value = quantity_->values(life_, {point}, request_.given)[0];
      return {value, value, 0, double(value >= request_.required)};
    }
    target_->aim_at(point);
    Curvature here;
    target_->evaluate(local_.point(), here, false);
    if (!std::isfinite(here.value)) return {not_a_number, not_a_number, no_limit};
    const Vector shift = local_.covariance_times(here.gradient);
    double variance = 0;
    for (std::size_t i = 0; i < shift.size(); ++i)
      variance += shift[i] == 0 ? 0 : shift[i] * here.gradient[i];
    if (!(variance >= 0 && variance < infinity)) return {not_a_number, not_a_number, no_limit};
    const double rising = target_->direction();
    Limits limits{};
    const auto side = [&](double sign, double z) {
      if (z == infinity) return target_->natural(sign * rising * infinity);
      if (!profile_) return target_->natural(here.value + sign * rising * z * std::sqrt(variance));
      if (ConditionalPivots* const exact = calibration_.exact(quantity_)) {
        limits.techniques = conditional;
        return quantity_->exact_limit(*exact, *target_, here.value, point, sign * z);
      }
      const ProfileEnd end = follow(sign * rising * z, limits);
      limits.caveats |= caveats(end, sign);
      return end.kind == ProfileEnd::lost
                 ? not_a_number
                 : target_->natural(end.kind == ProfileEnd::open ? end.direction * infinity : end.value);
    };
    const Support range =
        quantity_ == Quantity::contrast ? Support{-infinity, infinity} : range_of(life_, request_, point);
    limits.lower = std::clamp(side(-1, request_.deviates.below), range.lower, range.upper);
    limits.upper = std::clamp(side(1, request_.deviates.above), range.lower, range.upper);
    if (discrete) {
      limits.lower = quantity_->whole_limit(limits.lower);
      limits.upper = quantity_->whole_limit(limits.upper);
    }

    if (std::isnan(request_.required)) return limits;
    Limits found = limits;  // The search for the confidence has caveats of its own.
    found.confidence = confidence_of([&](double z) { return side(-1, z) - request_.required; });
    if (std::isnan(found.confidence)) found.caveats |= not_reached;
    return found;
  }

 private:
  // The corrected profile if it is wanted and can be followed, and otherwise the plain one.
  ProfileEnd follow(double deviate, Limits& limits) {
    if (calibration_.is_wanted()) {
      if (!corrected_) corrected_ = profile_of(local_, *target_, fit_.units, calibration_.correction());
      const ProfileEnd end = opened_at_limit(corrected_(deviate));
      limits.techniques |= end.corrected && end.kind != ProfileEnd::lost ? corrected_profile : plain_profile;
      if (end.is_bounded && end.kind == ProfileEnd::closed) limits.techniques |= bounded_correction;
      if (end.kind != ProfileEnd::lost || !end.corrected) return end;
    }
    if (!plain_) plain_ = profile_of(local_, *target_, fit_.units, {});
    return opened_at_limit(plain_(deviate));
  }

  // The search of a location and a spread is limited only by the range of floating point. A profile that gets
  // so far has flattened out, and the place where that range ends is no confidence limit.
  ProfileEnd opened_at_limit(ProfileEnd end) const {
    const bool is_an_age = is_of_life(quantity_) && quantity_->is_an_age();
    // In the logarithm of the age, or in units of the oldest.
    constexpr double out_of_sight = 30;
    const bool is_at_limit =
        end.on_limit || (end.kind == ProfileEnd::lost && std::abs(end.value) > out_of_sight);
    if (is_at_limit && is_location_scale_ && is_an_age) end.kind = ProfileEnd::open;
    return end;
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
    if (profile_) target_->aim_at(double(i));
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
      if (ConditionalPivots* const exact = calibration_.exact(quantity_)) {
        limits.techniques = conditional;
        return exact->parameter(i, sign * z);
      }
      if (sign < 0 && stands_for_zero(local_.parameterization(), i, local_.point()[i])) return 0.0;
      const ProfileEnd end = follow(sign * rising * z, limits);
      if (sign < 0 && stands_for_zero(local_.parameterization(), i, end.point[i])) return 0.0;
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
  bool profile_, is_location_scale_;
  double max_shape_;
  LocalLikelihood& local_;
  Calibration& calibration_;
  std::unique_ptr<Target> target_;
  Profile corrected_, plain_;  // Of the point in hand.
};

}  // namespace

std::vector<Limits> likelihood_limits(const Fitted& fitted, const LimitRequest& request, std::size_t first,
                                      std::size_t count) {
  LocalLikelihood local = fitted.problem->likelihood_near(fitted.fit, request.condition);
  Calibration calibration(fitted, local, request);
  Finder finder(fitted, local, calibration, request, request.quantity);
  const auto of_contrast = [&](const Contrast& contrast) {
    return Finder(fitted, local, calibration, request, Quantity::contrast, contrast).at(1);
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
    } else if (!request.each_given.empty()) {
      const LimitRequest own = request.only(k);
      all.push_back(Finder(fitted, local, calibration, own, own.quantity).at(point));
    } else {
      all.push_back(finder.at(point));
    }
  }
  return all;
}

}  // namespace pywb::core

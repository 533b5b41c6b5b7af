#include "inference/limits.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "inference/profile.hpp"
#include "models/stressed.hpp"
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

class Finder {
 public:
  Finder(LocalLikelihood& local, const Fit& fit, Quantity quantity, const LimitOptions& options)
      : fit_(fit),
        quantity_(quantity),
        options_(options),
        local_(local),
        // Along a profile, a free threshold can take a quantile below 0.
        target_(local_, quantity,
                fit.model.family().is_life() ||
                    (!options.profile && fit.model.support().lower >= 0 &&
                     !(fit.model.family().traits().discrete && quantity == Quantity::quantile)),
                options.contrast) {}

  Limits at(double point) {
    if (quantity_ == Quantity::parameter) return of_parameter(static_cast<std::size_t>(point));
    if (std::isnan(point)) return {point, point};
    const bool discrete = fit_.model.family().traits().discrete;
    if (discrete && quantity_ == Quantity::reliability) point = std::floor(point);
    if (quantity_ != Quantity::contrast && (fit_.free.empty() || is_certain(point))) {
      const double value = value_of(fit_.model, quantity_, point);
      return {value, value, 0, not_a_number, double(value >= options_.required)};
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
      if (!options_.profile) return target_.natural(here.value + sign * rising * z * std::sqrt(variance));
      const ProfileEnd end =
          follow_profile(local_, target_, z < 0 ? -sign * rising : sign * rising, std::abs(z));
      limits.caveats |= caveats(end, sign);
      return end.kind == ProfileEnd::lost
                 ? not_a_number
                 : target_.natural(end.kind == ProfileEnd::open ? end.direction * infinity : end.value);
    };
    const Support range = range_of(fit_.model, quantity_, point);
    limits.lower = std::clamp(side(-1, options_.below), range.lower, range.upper);
    limits.upper = std::clamp(side(1, options_.above), range.lower, range.upper);
    if (discrete && quantity_ == Quantity::quantile) {
      limits.lower = std::ceil(limits.lower);
      limits.upper = std::ceil(limits.upper);
    }
    if (quantity_ == Quantity::contrast) limits.contrast = here.value;
    if (std::isnan(options_.required)) return limits;
    const unsigned of_limits = limits.caveats;
    limits.confidence = confidence([&](double z) { return side(-1, z) - options_.required; });
    limits.caveats = of_limits | (std::isnan(limits.confidence) ? not_reached : 0u);
    return limits;
  }

 private:
  // Where every member of the family agrees.
  bool is_certain(double point) const {
    const Family& family = fit_.model.family();
    if (quantity_ == Quantity::quantile) return point == 0 && (family.is_life() || family.traits().discrete);
    if (quantity_ == Quantity::mean) return false;
    if (family.traits().discrete && point < fit_.model.support().lower) return true;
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
    const Parameter& parameter = fit_.model.family().parameters()[i];
    const double value = fit_.model.values()[i];
    if (fit_.se[i] == 0) return {value, value};
    if (!options_.profile && std::isnan(fit_.se[i])) return {not_a_number, not_a_number, no_limit};
    if (options_.profile) target_.aim_at(double(i));
    const double rising = parameter.role == Role::threshold || parameter.role == Role::reciprocal ? -1 : 1;
    Limits limits{};
    const auto side = [&](double sign, double z) {
      const double far_end = sign < 0              ? parameter.range.low
                             : is_shape(parameter) ? options_.max_shape
                                                   : parameter.range.high;
      if (z == infinity) return far_end;
      if (!options_.profile)
        return std::min(wald_step(parameter.range, value, sign * z * fit_.se[i]),
                        is_shape(parameter) ? options_.max_shape : infinity);
      const ProfileEnd end =
          follow_profile(local_, target_, z < 0 ? -sign * rising : sign * rising, std::abs(z));
      const double reached = local_.parameterization().read(end.point).values[i];
      const bool through_infinity = parameter.role == Role::reciprocal && reached * value < 0;
      limits.caveats |= through_infinity ? caveats({ProfileEnd::open}, sign) : caveats(end, sign);
      const bool meets_data =
          (parameter.role == Role::threshold && sign > 0) || (parameter.role == Role::ceiling && sign < 0);
      if (end.kind == ProfileEnd::lost) return not_a_number;
      return through_infinity || (end.kind == ProfileEnd::open && !meets_data) ? far_end : reached;
    };
    limits.lower = side(-1, options_.below);
    limits.upper = side(1, options_.above);
    return limits;
  }

  const Fit& fit_;
  Quantity quantity_;
  const LimitOptions& options_;
  LocalLikelihood& local_;
  Target target_;
};

}  // namespace

std::string caveat_note(Caveat caveat, const std::string& subject) {
  switch (caveat) {
    case no_limit:
      return "there are no limits for " + subject +
             ": the estimate is infinite, on an edge, or at an end of the support.";
    case open_below:
      return "the likelihood never falls far enough below " + subject +
             ", so the lower limit is the end of the range.";
    case open_above:
      return "the likelihood never falls far enough above " + subject +
             ", so the upper limit is the end of the range.";
    case on_search_limit:
      return "a limit for " + subject +
             " is where another parameter has run to a limit of the search, and may be too tight.";
    case not_reached:
      return "the profile likelihood of " + subject +
             " could not be followed to its end, so that limit is NaN. Try the bootstrap.";
    case last_replicate:
      return "a limit is the most extreme replicate, so it may be too tight. Raise `replicates`.";
    default:
      return "this fit is not a maximum of the likelihood, so it has no confidence limits. Fix a parameter, "
             "or fit another model.";
  }
}

bool is_maximum(const Fit& fit, double max_shape) {
  if (fit.status != Status::bounded) return true;
  bool at_ceiling = false;
  for (std::size_t i : fit.free) {
    if (!std::isnan(fit.se[i])) continue;
    const double value = fit.model.values()[i];
    if (value != max_shape && value != 0 && std::abs(value) != 1) return false;
    at_ceiling |= value == max_shape;
  }
  return at_ceiling;
}

Support range_of(const Model& model, Quantity quantity, double at) {
  const Family& family = model.family();
  if (quantity == Quantity::parameter) {
    const Range& range = family.parameters()[static_cast<std::size_t>(at)].range;
    return {range.low, range.high};
  }
  if (quantity == Quantity::reliability) return {0, 1};
  if (quantity == Quantity::contrast) return {-infinity, infinity};
  if (family.traits().discrete)
    return quantity == Quantity::hazard ? Support{0, 1} : Support{model.support().lower, infinity};
  if (quantity == Quantity::hazard || family.is_life()) return {0, infinity};
  if (family.name() == "Truncated") return {model.values()[family.size() - 2], model.values().back()};
  return {-infinity, infinity};
}

std::vector<Limits> likelihood_limits(const Fit& fit, const LifeData& data, Quantity quantity,
                                      const Vector& points, const LimitOptions& options) {
  LocalLikelihood local(fit, data, options.max_shape, options.by_causes);
  if (options.remaining.empty()) return limits_in(local, fit, quantity, points, options);
  std::vector<Duty> modes;
  for (double share : options.remaining) modes.push_back({{}, share});
  local.look_through(stressed(local.parameterization().shared_family(), modes));
  Fit fixed = fit;
  fixed.model = Model(stressed(fit.model.shared_family(), modes), fit.model.values());
  return limits_in(local, fixed, quantity, points, options);
}

std::vector<Limits> limits_in(LocalLikelihood& local, const Fit& subject, Quantity quantity,
                              const Vector& points, const LimitOptions& options) {
  Finder finder(local, subject, quantity, options);
  std::vector<Limits> all;
  for (double point : points) {
    check_interrupt();
    all.push_back(finder.at(point));
  }
  return all;
}

}  // namespace pywb::core

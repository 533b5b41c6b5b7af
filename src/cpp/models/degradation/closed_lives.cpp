// The lives of degradation that have a closed form.
#include <cmath>
#include <utility>

#include "models/degradation/lives.hpp"
#include "numerics/special/tails.hpp"

namespace pywb::core {
namespace {

// A search keeps a rate or a spread within these, in shares of the way to the threshold over the whole test.
constexpr double least_size = 1e-12, most_size = 1e8;

Parameter size_parameter(std::string name) { return param::form(std::move(name), least_size, most_size); }

// They are fitted through their paths.
struct DerivedLife : Family {
  using Family::Family;
  Starts starts(const EmpiricalSummary&, const double*) const override { return {}; }
  Vector atoms(const double*) const override { return traits().has_atom ? Vector{0} : Vector(); }
};

constexpr Traits without_scale{true, false}, with_atom{true, false, true},
    with_both_ends{true, false, true, true};

// F is the chance that the path is past the threshold at t. Where that would fall with age, as it can far out
// in a tail, it is held level.
struct LinearPathLife : DerivedLife {
  LinearPathLife() : DerivedLife("LinearPathLife", path_parameters("start", "rate"), with_both_ends) {}

  Curves curves(const Time& t, const Expr* p) const override {
    // These keep the variance above 0 at every age.
    constexpr double nearly_one = 1 - 1e-10;
    const Expr a = max(p[first_sd], least_size), c = max(p[second_sd], least_size);
    const Expr covariance = nearly_one * sine(p[path_angle]) * a * c, gap = p[first_mean] - 1,
               rate = p[second_mean];
    // The slope of z has the sign of early + late t.
    const Expr early = rate * a * a - gap * covariance, late = rate * covariance - gap * c * c;
    const Expr peak = guard_less(late, 0, max(early, 0) / -min(late, -1e-300), 1e300);
    const Expr age = guard_less(t.value, peak, guard_less(t.value, 1e300, t.value, 1e300), peak);
    const Expr rest = 1 / (1 + age), share = age * rest;
    const Expr log_variance =
        log(a * a * rest * rest + 2 * covariance * rest * share + c * c * share * share);
    const Expr z = (gap * rest + rate * share) * exp(-0.5 * log_variance), at_start = gap / a;
    const Expr rise = early * rest + late * share;
    const Expr log_slope = log(max(rise, 1e-300)) + 2 * log(rest) - 1.5 * log_variance;
    const Expr moving = guard_less(z, at_start, -infinity, guard_less(t.value, peak, log_slope, -infinity));
    return from_tail(normal_tail(guard_less(z, at_start, at_start, z)), moving);
  }
};

// The inverse Gaussian. Its two terms share one normal density, so neither overflows.
struct WienerLife : DerivedLife {
  WienerLife()
      : DerivedLife("WienerLife", {size_parameter("rate"), size_parameter("spread")}, without_scale) {}

  Curves curves(const Time& t, const Expr* p) const override {
    const Expr root = exp(0.5 * t.log());
    const Expr before = (p[0] * root - 1 / root) / p[1], beyond = (p[0] * root + 1 / root) / p[1];
    const Tail near = normal_tail(before);
    const Expr other = normal_tail(beyond).log_ratio - near.log_ratio;
    // Far out the two ratios agree to rounding error, and their quotient is 1 - 2 / (1 + rate t).
    const Expr reached = log(p[0]) + t.log();
    const Expr upper = guard_less(reached, 18, log1mexp(guard_less(other, 0, -other, 1)), ln2 - reached);
    const Expr added = guard_less(before, 0, log1p(exp(min(other, 0))), upper);
    return from_tail({near.log_density, near.is_lower, near.log_ratio + added}, -log(p[1]) - 1.5 * t.log());
  }

  std::optional<double> moment(double k, const double* p) const override {
    return k == 1 ? std::optional(1 / p[0]) : std::nullopt;
  }
};

// F(t) is the chance that a gamma variable, whose shape grows with t, is past the threshold.
struct GammaProcessLife : DerivedLife {
  GammaProcessLife()
      : DerivedLife("GammaProcessLife", {size_parameter("rate"), size_parameter("shape_rate")},
                    without_scale) {}

  Curves curves(const Time& t, const Expr* p) const override {
    // Beyond these shapes the odds go on as a power of the age.
    constexpr double least_log_shape = -40, most_log_shape = 30;
    // The density is a derivative in the shape. By differences over this step it is good to about 1e-9.
    constexpr double step = 1e-3;
    const Expr log_shape = log(p[1]) + t.log(), held = max(min(log_shape, most_log_shape), least_log_shape);
    const auto odds = [&](double move) {
      return -log_odds(from_tail(gamma_tail(log(p[1] / p[0]), exp(held + move * step)), 0));
    };
    const Expr slope = (8 * (odds(1) - odds(-1)) - (odds(2) - odds(-2))) / (12 * step);
    return from_odds(odds(0) + frozen(slope) * (log_shape - held), log(slope) - t.log());
  }
};

struct DestructiveLife : DerivedLife {
  DestructiveLife()
      : DerivedLife("DestructiveLife",
                    {param::form("start", -most_size, most_size, param::real), size_parameter("rate"),
                     size_parameter("sigma"), known_parameter("power", param::positive),
                     known_parameter("skew", {-1, 1, true, true})},
                    with_atom) {}

  Curves curves(const Time& t, const Expr* p) const override {
    const Expr log_age = guard_less(0, t.value, t.log(), -700), log_loss = log(p[1]) + p[3] * log_age;
    const Curves error =
        mirrored(error_curves((1 - p[0] - guard_less(0, t.value, exp(log_loss), 0)) / p[2], p[4]));
    const Expr log_speed = log_loss + log(p[3] / p[2]) - log_age;
    const auto faster = [&](const Side& side) {
      return Side{side.log_tail, side.log_cumulative, side.log_slope + log_speed, side.log_rate + log_speed};
    };
    return {faster(error.upper), faster(error.lower), error.log_pdf + log_speed};
  }
};

// The ratios below are series within this, which are exact to rounding.
constexpr double series_below = 0.02;

}  // namespace

Parameters path_parameters(const std::string& first, const std::string& second) {
  const auto mean = [](const std::string& name) {
    return param::form(name, -most_size, most_size, param::real);
  };
  const auto spread = [](const std::string& name) {
    return Parameter{name + "_sd", param::non_negative, Role::latent, {}, least_size, most_size};
  };
  const Parameter angle = param::form("angle", -pi / 2, pi / 2, {-pi / 2, pi / 2, true, true});
  return {mean(first), spread(first), mean(second), spread(second), angle};
}

Parameter known_parameter(std::string name, Range range) {
  return {std::move(name), range, Role::known, {}, range.low, range.high};
}

Curves error_curves(Expr w, Expr skew) {
  const Curves extreme = choose_curves(skew, 0, at_level(w), mirrored(at_level(-w)));
  return choose_curves(abs(skew), 0.5, from_tail(normal_tail(w), 0), extreme);
}

Expr sine(Expr angle) {
  Vector series{1};
  while (series.size() < 12)
    series.push_back(-series.back() / double(2 * series.size() * (2 * series.size() + 1)));
  return angle * polynomial(angle * angle, series);
}

Expr cosine(Expr angle) { return 1 - 2 * sine(0.5 * angle) * sine(0.5 * angle); }

Expr expm1_ratio(Expr x) {
  const Expr far = guard_less(abs(x), series_below, 1, x);
  return guard_less(abs(x), series_below,
                    polynomial(x, {1, 1. / 2, 1. / 6, 1. / 24, 1. / 120, 1. / 720, 1. / 5040}),
                    expm1(far) / far);
}

Expr log1p_ratio(Expr x) {
  const Expr far = guard_less(abs(x), series_below, 1, x);
  return guard_less(abs(x), series_below,
                    polynomial(x, {1, -1. / 2, 1. / 3, -1. / 4, 1. / 5, -1. / 6, 1. / 7, -1. / 8, 1. / 9}),
                    log1p(far) / far);
}

FamilyPtr linear_path_life() { return only<LinearPathLife>(); }
FamilyPtr wiener_life() { return only<WienerLife>(); }
FamilyPtr gamma_process_life() { return only<GammaProcessLife>(); }
FamilyPtr destructive_life() { return only<DestructiveLife>(); }

const Families& derived_lives() {
  static const Families all{linear_path_life(), power_path_life(),   asymptotic_path_life(),
                            paris_path_life(),  wiener_life(),       gamma_process_life(),
                            destructive_life(), fatigue_life(false), fatigue_life(true)};
  return all;
}

}  // namespace pywb::core

// Weibull (1951): H(t) = ((t - loc) / scale)^shape. The exponential has shape 1.
#include "models/families/weibull.hpp"

#include "models/compositions/compositions.hpp"
#include "numerics/scalar.hpp"

namespace pywb::core {
namespace {

struct Weibull : Family {
  Weibull() : Family("Weibull", shape_and_scale()) {}

  bool is_location_scale() const override { return true; }
  Curves curves(const Time& t, const Expr* p) const override {
    return from_upper(weibull_side(t, p[0], p[1]));
  }
  std::optional<Time> inverse(Expr level, const Expr* p) const override {
    return Time::from(p[1], level / p[0]);
  }
  std::optional<double> moment(double k, const double* p) const override {
    return weibull_moment(k, p[0], p[1]);
  }
  std::optional<ShapeAndScale> as_weibull(const double* p) const override {
    return ShapeAndScale{p[0], p[1]};
  }
  std::size_t weibull_modes() const override { return 1; }
  Starts starts(const EmpiricalSummary& summary, const double* held) const override {
    return {weibull_start(summary, held[0])};
  }
};

// The Weibull with a threshold is the shifted Weibull under its own name.
FamilyPtr with_threshold() {
  const CompositionPtr family = shifted(weibull());
  family->rename("Weibull", {"shape", "scale", "loc"}, 3);
  return family;
}

struct Exponential : Family {
  Exponential() : Family("Exponential", {param::scale("scale")}) {}

  Curves curves(const Time& t, const Expr* p) const override { return from_upper(weibull_side(t, 1, p[0])); }
  std::optional<Time> inverse(Expr level, const Expr* p) const override { return Time::from(p[0], level); }
  std::optional<double> moment(double k, const double* p) const override {
    return weibull_moment(k, 1, p[0]);
  }
  std::optional<ShapeAndScale> as_weibull(const double* p) const override { return ShapeAndScale{1, p[0]}; }
  Starts starts(const EmpiricalSummary& summary, const double*) const override {
    return {{weibull_start(summary, 1)[1]}};
  }
};

}  // namespace

Side weibull_side(const Time& t, Expr shape, Expr scale) {
  const Expr x = t.log_over(scale), u = shape * x;
  return {-exp(u), u, (log(shape) - log(scale)) - x, (log(shape) - log(scale)) + (shape - 1) * x};
}

Side power_side(const Time& t, Expr log_coefficient, Expr shape) {
  const Expr u = log_coefficient + shape * t.log();
  return {-exp(u), u, log(shape) - t.log(), (log_coefficient + log(shape)) + (shape - 1) * t.log()};
}

Side expm1_side(const Side& inner) {
  const Curves c = from_upper(inner);
  const Expr log_cumulative = log_odds(c);
  return {-exp(log_cumulative), log_cumulative, log_odds_derivative(c), inner.log_rate - inner.log_tail};
}

Vector weibull_start(const EmpiricalSummary& summary, double shape) {
  const Line line = weibull_line(summary, shape);
  return {line.slope, std::exp(line.root())};
}

std::optional<double> gamma_moment(double k, double scale, std::initializer_list<double> above,
                                   double below) {
  constexpr double max_argument = 150;
  double value = std::pow(scale, k), ratio = 1 / std::tgamma(below);
  for (double argument : above) {
    if (argument <= 0) return infinity;
    if (argument > max_argument) return {};
    ratio *= std::tgamma(argument);
  }
  if (below > max_argument || !std::isnormal(value) || !std::isnormal(ratio)) return {};
  return value * ratio;
}

double weibull_moment(double k, double shape, double scale) {
  if (k <= -shape) return infinity;
  const double argument = (shape + k) / shape, power = std::pow(scale, k);
  const double direct = argument < 170 ? power * std::tgamma(argument) : infinity;
  if (power >= smallest_normal && direct <= largest) return direct;
  const double log_moment = k * std::log(scale) + log_gamma(argument);
  return std::isnan(log_moment) ? infinity : std::exp(log_moment);
}

FamilyPtr weibull() { return only<Weibull>(); }
FamilyPtr weibull_3p() {
  static const FamilyPtr family = with_threshold();
  return family;
}
FamilyPtr exponential() { return only<Exponential>(); }

}  // namespace pywb::core

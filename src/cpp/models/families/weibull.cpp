// Weibull (1951): H(t) = ((t - loc) / scale)^shape. The exponential has shape 1.
#include "models/families/weibull.hpp"

#include "numerics/scalar.hpp"

namespace pywb {
namespace {

struct Weibull : Family {
  Weibull() : Family("Weibull", {positive("shape"), positive("scale")}) {}

  Curves curves(const Time& t, const Expr* p) const override {
    return from_upper(weibull_side(t, p[0], p[1]));
  }
  std::optional<Time> inverse(Expr level, const Expr* p) const override {
    return Time::from(p[1], level / p[0]);
  }
  std::optional<double> moment(double k, const double* p) const override {
    return weibull_moment(k, p[0], p[1]);
  }
};

struct Weibull3 : Family {
  Weibull3() : Family("Weibull", {positive("shape"), positive("scale"), real("loc")}) {}

  Curves curves(const Time& t, const Expr* p) const override {
    return confined(weibull()->curves(t.since(p[2]), p), t.value, p[2], infinity);
  }
  bool is_life() const override { return false; }
  Support support(const double* p) const override { return {p[2], infinity}; }
  std::optional<Time> inverse(Expr level, const Expr* p) const override {
    return Time::at(p[2] + weibull()->inverse(level, p)->value);
  }
  std::optional<Affine> affine(const double* p) const override { return Affine{weibull(), p[2], 1}; }
};

struct Exponential : Family {
  Exponential() : Family("Exponential", {positive("scale")}) {}

  Curves curves(const Time& t, const Expr* p) const override { return from_upper(weibull_side(t, 1, p[0])); }
  std::optional<Time> inverse(Expr level, const Expr* p) const override { return Time::from(p[0], level); }
  std::optional<double> moment(double k, const double* p) const override {
    return weibull_moment(k, 1, p[0]);
  }
};

template <class F>
FamilyPtr only() {
  static const FamilyPtr family = std::make_shared<F>();
  return family;
}

}  // namespace

Side weibull_side(const Time& t, Expr shape, Expr scale) {
  const Expr x = t.log_over(scale), u = shape * x;
  return {-exp(u), u, (log(shape) - log(scale)) - x, (log(shape) - log(scale)) + (shape - 1) * x};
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
FamilyPtr weibull_3p() { return only<Weibull3>(); }
FamilyPtr exponential() { return only<Exponential>(); }

}  // namespace pywb

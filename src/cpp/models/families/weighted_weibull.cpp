// Nasiru (2015): H = alpha (1 + lam^gamma) t^gamma, which is a Weibull in other terms.
#include <algorithm>
#include <cmath>

#include "models/families/families.hpp"
#include "numerics/scalar.hpp"

namespace pywb::core {
namespace {

struct WeightedWeibull : Family {
  WeightedWeibull()
      : Family("WeightedWeibull", {param::coefficient("alpha", 1),
                                   param::shape("gamma"),
                                   {"lam", param::positive, Role::redundant}}) {}

  static Expr log_coefficient(const Expr* p) { return log(p[0]) + softplus(p[1] * log(p[2])); }
  static double log_weight(double gamma, double lam) { return log_add(0, gamma * std::log(lam)); }

  Curves curves(const Time& t, const Expr* p) const override {
    return from_upper(power_side(t, log_coefficient(p), p[1]));
  }
  std::optional<Time> inverse(Expr level, const Expr* p) const override {
    return Time::from(1, (level - log_coefficient(p)) / p[1]);
  }
  std::optional<Affine> affine(const double* p) const override {
    const double scale = std::exp(-(std::log(p[0]) + log_weight(p[1], p[2])) / p[1]);
    return std::isnormal(scale) ? std::optional(Affine{weibull(), {p[1], scale}, 0, 1}) : std::nullopt;
  }
  Starts starts(const EmpiricalSummary& summary, const double* held) const override {
    const Line line = weibull_line(summary, held[1]);
    const double lam = std::isnan(held[2]) ? 1 : held[2];
    return {{std::exp(line.intercept - log_weight(line.slope, lam)), line.slope, lam}};
  }
};

}  // namespace

FamilyPtr weighted_weibull() { return only<WeightedWeibull>(); }

}  // namespace pywb::core

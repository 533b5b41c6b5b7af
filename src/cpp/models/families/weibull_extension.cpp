// Xie, Tang and Goh (2002): H = lam alpha (exp((t / alpha)^beta) - 1).
#include <algorithm>
#include <cmath>

#include "models/families/families.hpp"
#include "numerics/scalar.hpp"

namespace pywb::core {
namespace {

struct WeibullExtension : Family {
  WeibullExtension()
      : Family("WeibullExtension", {param::scale("alpha"), param::shape("beta"), param::scale("lam", {-1})}) {
  }

  Curves curves(const Time& t, const Expr* p) const override {
    const Side inner = expm1_side(weibull_side(t, p[1], p[0]));
    const Expr log_factor = log(p[2]) + log(p[0]), log_cumulative = inner.log_cumulative + log_factor;
    return from_upper({-exp(log_cumulative), log_cumulative, inner.log_slope, inner.log_rate + log_factor});
  }
  std::optional<Time> inverse(Expr level, const Expr* p) const override {
    return Time::from(p[0], log_softplus(level - (log(p[2]) + log(p[0]))) / p[1]);
  }

  // Once (t / alpha)^beta at the last point is chosen, the rest is a Weibull line.
  Starts starts(const EmpiricalSummary& whole, const double* held) const override {
    const EmpiricalSummary summary = whole.thinned();
    std::vector<std::pair<double, Vector>> ranked;
    for (double last : {0.3, 1.5, 4.0, 10.0, 40.0}) {
      const double log_factor = summary.points.back().level - std::log(std::expm1(last));
      const Line line = weibull_line(summary.with_levels([&](double level) {
        return level - log_factor < -30 ? level - log_factor : std::log(log_add(0, level - log_factor));
      }),
                                     held[1]);
      ranked.push_back(
          {line.misfit, {std::exp(line.root()), line.slope, std::exp(log_factor - line.root())}});
    }
    // With the last, beta is small, and the family is near a Weibull again: a maximum there is a separate
    // one.
    std::sort(ranked.begin(), ranked.end() - 1,
              [](const auto& a, const auto& b) { return a.first < b.first; });
    if (whole.breadth < whole.full_breadth) return {ranked[0].second, ranked[2].second};
    return {ranked[0].second, ranked[1].second, ranked[2].second, ranked.back().second};
  }
  std::vector<Contained> simpler() const override {
    return {
        {weibull(), Contained::limit, {Contained::derived, 0, Contained::derived}, {}, [](const Vector& w) {
           const double log_alpha = std::log(w[1]) + std::min(near_limit / w[0], 400.0);
           return Vector{std::exp(log_alpha), w[0],
                         std::exp(w[0] * (log_alpha - std::log(w[1])) - log_alpha)};
         }}};
  }
};

}  // namespace

FamilyPtr weibull_extension() { return only<WeibullExtension>(); }

}  // namespace pywb::core

// Weibulls whose coefficient varies from unit to unit: H = (xi + a random amount) y, with y = t^shape.
#include <algorithm>
#include <cmath>

#include "models/families/families.hpp"

namespace pywb::core {
namespace {

// H = xi y + size * g(y), from the logarithms of g, of g / y and of the derivative of g in y.
Curves compound(const Time& t, Expr shape, Expr xi, Expr size, Expr log_g, Expr log_mean,
                Expr log_derivative) {
  const Expr log_cumulative = log_sum({shape * t.log(), log_g}, {xi, size});
  const Expr log_factor = log(shape) + log_sum({0, log_derivative}, {xi, size});
  return from_upper({-exp(log_cumulative), log_cumulative,
                     (log_factor - log_sum({0, log_mean}, {xi, size})) - t.log(),
                     log_factor + (shape - 1) * t.log()});
}

// The amount has a gamma distribution: g = gamma log(1 + y / delta).
struct WeibullGamma : Family {
  WeibullGamma()
      : Family("WeibullGamma", {param::shape("shape"),
                                {"xi", param::non_negative, Role::scale, {0, 0, -1}, 0, 1e200},
                                param::scale("delta", {0, -2}),
                                param::form("gamma", 1e-10, 1e12)}) {}

  Curves curves(const Time& t, const Expr* p) const override {
    const Expr w = p[0] * t.log() - log(p[2]);
    return compound(t, p[0], p[1], p[3], log_softplus(w),
                    select_less(w, -40, 0, log_softplus(w) - w) - log(p[2]), -softplus(w) - log(p[2]));
  }

  // The second term acts on an early share of the failures, and the first on the rest.
  Starts starts(const EmpiricalSummary& summary, const double* held) const override {
    const Line line = weibull_line(summary, held[0]);
    const EmpiricalSummary::Point& last = summary.points.back();
    Starts all;
    for (const auto& [share, steeper] : {std::pair(0.4, 1.6), std::pair(0.1, 1.5), std::pair(0.0, 1.5),
                                         std::pair(0.2, 4.0), std::pair(0.0, 10.0), std::pair(0.0, 40.0)}) {
      const EmpiricalSummary::Point& early =
          summary.points[share > 0 ? std::min(summary.cut(share), summary.points.size() - 1) : 0];
      const double shape = std::isnan(held[0]) ? steeper * line.slope : held[0],
                   reach = shape * std::log(last.t / early.t);
      all.push_back({shape, 0.5 * std::exp(last.level) * std::pow(last.t, -shape), std::pow(early.t, shape),
                     std::min(std::exp(early.level), 0.5 * std::exp(last.level) / (1 + reach))});
    }
    return all;
  }
  std::vector<Contained> simpler() const override {
    constexpr int derived = Contained::derived;
    return {{burr_xii(),
             Contained::member,
             {0, Contained::constant, derived, 2},
             Vector(4, 0),
             [](const Vector& b) { return Vector{b[0], 0, std::pow(b[1], b[0]), b[2]}; }},
            {weibull(), Contained::limit, {0, derived, derived, derived}, {}, [](const Vector& w) {
               return Vector{w[0], std::pow(w[1], -w[0]), std::pow(w[1], w[0]), std::exp(-near_limit)};
             }}};
  }
};

// The amount is uniform up to delta: g = -log((1 - e^-x) / x), with x = delta y.
struct WeibullUniform : Family {
  WeibullUniform()
      : Family("WeibullUniform",
               {param::shape("shape"), param::coefficient("xi", -1), param::coefficient("delta", -2)}) {}

  Curves curves(const Time& t, const Expr* p) const override {
    // Below x = 1/2 the closed forms cancel. Their series have the coefficients B_2n / (2n)!.
    const Vector bernoulli{1.0 / 12,          -1.0 / 720,
                           1.0 / 30240,       -1.0 / 1209600,
                           1.0 / 47900160,    -691.0 / 1307674368000,
                           1.0 / 74724249600, -3617.0 / 10670622842880000.0};
    Vector integrated = bernoulli;
    for (std::size_t n = 0; n < integrated.size(); ++n) integrated[n] /= double(2 * n + 2);
    const Expr w = log(p[2]) + p[0] * t.log(), capped = min(w, 9), x = exp(capped);
    // A product keeps the derivatives in a tiny delta from cancelling.
    const Expr small_x = guard_less(abs(p[0] * t.log()), 600, p[2] * exp(p[0] * t.log()), x);
    const auto choose = [&](Expr small, Expr large) { return guard_less(w, -ln2, small, large); };
    const Expr small_mean = log(0.5 - small_x * polynomial(small_x * small_x, integrated)),
               large_log = log(w - log1mexp(x));
    const Expr log_derivative = choose(log(0.5 - small_x * polynomial(small_x * small_x, bernoulli)),
                                       log1p(-exp(capped - x - log1mexp(x))) - w);
    return compound(t, p[0], p[1], p[2], choose(p[0] * t.log() + small_mean, large_log - log(p[2])),
                    choose(small_mean, large_log - w), log_derivative);
  }

  Starts starts(const EmpiricalSummary& summary, const double* held) const override {
    Starts all;
    for (const auto& [share, steeper] : {std::pair(0.2, 1.15), std::pair(0.01, 1.5)}) {
      const Line line =
          weibull_line(summary, std::isnan(held[0]) ? steeper * weibull_line(summary).slope : held[0]);
      all.push_back({line.slope, share * std::exp(line.intercept), 4 * std::exp(line.intercept)});
    }
    return all;
  }
  std::vector<Contained> simpler() const override {
    return {
        {weibull(), Contained::limit, {0, Contained::derived, Contained::derived}, {}, [](const Vector& w) {
           return Vector{w[0], std::pow(w[1], -w[0]), std::pow(w[1], -w[0]) * std::exp(-near_limit)};
         }}};
  }
};

}  // namespace

FamilyPtr weibull_gamma() { return only<WeibullGamma>(); }
FamilyPtr weibull_uniform() { return only<WeibullUniform>(); }

}  // namespace pywb::core

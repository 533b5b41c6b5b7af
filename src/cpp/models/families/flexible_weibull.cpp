// Two families that are both known as flexible Weibulls.
#include <algorithm>
#include <cmath>

#include "models/compositions/assembly.hpp"
#include "models/families/families.hpp"
#include "numerics/scalar.hpp"

namespace pywb::core {
namespace {

// Ahmad and Hussain (2017), less 1 so that H(0) = 0: H = exp(beta t^gamma + theta t^alpha) - 1.
struct FlexibleWeibull : Family {
  FlexibleWeibull()
      : Family("FlexibleWeibull", {param::shape("alpha"), param::shape("gamma"),
                                   param::coefficient("beta", -1), param::coefficient("theta", -3)}) {}

  Curves curves(const Time& t, const Expr* p) const override {
    return from_upper(
        expm1_side(add_cumulatives({power_side(t, log(p[3]), p[0]), power_side(t, log(p[2]), p[1])})));
  }

  Starts starts(const EmpiricalSummary& summary, const double* held) const override {
    const EmpiricalSummary inner =
        summary.with_levels([](double level) { return std::log(log_add(0, level)); });
    std::vector<std::vector<EmpiricalSummary>> pairs = successive_hazards(inner, 2);
    for (const EmpiricalSummary& piece : further_hazards(inner))
      pairs.push_back({inner.with_levels([](double level) { return level - 0.3; }), piece});
    Starts all;
    for (const std::vector<EmpiricalSummary>& pieces : pairs) {
      const Line first = weibull_line(pieces[0], held[0]), second = weibull_line(pieces[1], held[1]);
      all.push_back({first.slope, second.slope, std::exp(second.intercept), std::exp(first.intercept)});
    }
    return all;
  }

  void sort(double* values) const override {
    if (values[0] > values[1]) {
      std::swap(values[0], values[1]);
      std::swap(values[2], values[3]);
    }
  }
};

// Bebbington, Lai and Zitikis (2007): H = exp(alpha t - beta / t).
struct FlexibleWeibullExtension : Family {
  FlexibleWeibullExtension()
      : Family("FlexibleWeibullExtension", {param::scale("alpha", {-1}), param::scale("beta")}) {}

  Curves curves(const Time& t, const Expr* p) const override {
    return from_upper(side(p[0] * t.value - p[1] / t.value, log_sum({log(p[0]), log(p[1]) - 2 * t.log()})));
  }
  // t = sqrt(beta / alpha) exp(asinh(x)), with x = level / (2 sqrt(alpha beta)).
  std::optional<Time> inverse(Expr level, const Expr* p) const override {
    const Expr log_x = log(abs(level)) - ln2 - 0.5 * (log(p[0]) + log(p[1])), x = exp(log_x);
    const Expr root = exp(0.5 * log1p(x * x)),
               size = select_less(log_x, 20, log1p(x + x * x / (1 + root)), log_x + ln2);
    return Time::from(exp(0.5 * log(p[1])) / exp(0.5 * log(p[0])), select_less(level, 0, -size, size));
  }

  Starts starts(const EmpiricalSummary& summary, const double*) const override {
    const EmpiricalSummary::Point &first = summary.points.front(), &last = summary.points.back();
    const double end = std::max(last.t, 1e-6),
                 beta = std::max(-first.level, 0.5) * std::max(first.t, 1e-9 * end);
    return {{std::max(last.level + beta / end, 0.1) / end, beta}};
  }
};

}  // namespace

FamilyPtr flexible_weibull() { return only<FlexibleWeibull>(); }
FamilyPtr flexible_weibull_extension() { return only<FlexibleWeibullExtension>(); }

}  // namespace pywb::core

// Families made by replacing x with log(1 + r x) / r, for r of either sign. At r = 0 that changes nothing.
#include <algorithm>
#include <cmath>

#include "models/compositions/transform.hpp"
#include "models/families/families.hpp"

namespace pywb::core {
namespace {

// log(1 + x) / x. Near 0 the quotient's derivatives cancel, and its series' do not.
Expr log1p_over(Expr x) {
  Vector coefficients;
  for (int i = 1; i <= 10; ++i) coefficients.push_back((i % 2 ? 1.0 : -1.0) / i);
  return select_less(abs(x), 0.01, polynomial(x, coefficients), log1p(x) / x);
}

// Freimer, Mudholkar and Lin (1989): H = (1 + t/d)^d.
struct FreimerWeibull : Family {
  FreimerWeibull()
      : Family("FreimerWeibull",
               {{"d", {-infinity, infinity, false, false, false}, Role::reciprocal, {}, -1e4, 1e4}},
               {false, false}) {}

  Curves curves(const Time& t, const Expr* p) const override {
    const Expr r = 1 / p[0], x = r * t.value;
    const Expr log_base = guard_less(x, 1e300, log1p(x), log(abs(r)) + log(abs(t.value)));
    const Curves inside =
        from_upper(side(guard_less(x, 1, t.value * log1p_over(x), log_base / r), -log_base));
    return choose_curves(-1, x, inside, choose_curves(r, 0, all_failed(), none_failed()));
  }
  Support support(const double* p) const override {
    return p[0] > 0 ? Support{-p[0], infinity} : Support{-infinity, -p[0]};
  }
  std::optional<Time> inverse(Expr level, const Expr* p) const override {
    return Time::at(p[0] * expm1(level / p[0]));
  }
  std::optional<double> moment(double k, const double* p) const override {
    // Quadrature fails as the mean nears divergence at d = -1.
    return k == 1 && p[0] < -1 && p[0] > -2 ? std::optional(p[0] * (std::tgamma((p[0] + 1) / p[0]) - 1))
                                            : std::nullopt;
  }
  Starts starts(const EmpiricalSummary& summary, const double*) const override {
    const double above = std::max(-summary.first_dead, 0.5), below = -std::max(summary.last_alive, 0.5);
    return {{3 * above}, {3 * below}, {1.05 * above}, {1.05 * below}};
  }
};

// Mudholkar, Srivastava and Kollia (1996): S = (1 - lam z)^(1/lam), where z is the base's H.
struct Generalized : Transform {
  Generalized(std::string family, FamilyPtr base, const std::vector<std::string>& names)
      : Transform(std::move(family), std::move(base), {param::form("lam", -1e4, 1e4, param::real)}, {0}) {
    rename(name(), names);
  }

  Curves apply(const Curves& base, const Expr* own) const override {
    constexpr double overflows = 300;  // Beyond this log z, the formula goes by way of log(-lam z).
    const Expr lam = own[0], u = base.upper.log_cumulative, x = -lam * exp(min(u, overflows));
    const Expr y = log(abs(lam)) + u;
    const auto choose = [&](Expr near, Expr far) {
      return guard_less(0, abs(lam), guard_less(max(u, y), overflows, near, far), near);
    };
    const Expr log_factor = choose(log1p(x), softplus(y));
    const Expr log_ratio = choose(log(log1p_over(x)), log_softplus(y) - y);
    const Expr far_cumulative = -log_factor / lam;
    const Expr log_cumulative =
        guard_less(abs(x), 0.5, choose(u + log_ratio, log_softplus(y) - log(abs(lam))), log(far_cumulative));
    const Side upper{
        guard_less(abs(x), 0.5, -exp(log_cumulative), -far_cumulative), log_cumulative,
        base.upper.log_slope - (log_factor + log_ratio),
        choose(base.upper.log_rate - log_factor, base.upper.log_slope - log(abs(lam)) - softplus(-y))};
    return choose_curves(-1, x, from_upper(upper), all_failed());
  }
  // z = (1 - e^(-lam H)) / lam
  std::optional<Expr> undo(Expr level, const Expr* own) const override {
    const Curves c = at_level(level + log(abs(own[0])));
    return select_less(0, abs(own[0]),
                       select_less(0, own[0], c.lower.log_tail, log_odds(c)) - log(abs(own[0])), level);
  }
  Support support(const double* values) const override {
    Support inner = base().support(values);
    const double level = -std::log(values[first_own()]);
    if (values[first_own()] > 0) part_model(0, values).ages(&level, 1, &inner.upper);
    return inner;
  }
  // Above lam = 1 the density is infinite at the end of the support, which is a spike if a failure lies
  // there.
  Starts forms(const EmpiricalSummary& summary) const override {
    Starts all{{-0.7}, {0.4}, {0.85}, {-6}};
    if (!summary.ends_in_failure) all.push_back({4});
    return all;
  }
};

struct GeneralizedWeibull : Generalized {
  GeneralizedWeibull() : Generalized("GeneralizedWeibull", weibull(), {"shape", "scale"}) {}

  std::vector<Contained> simpler() const override {
    std::vector<Contained> all = Transform::simpler();
    all.push_back(
        {burr_xii(), Contained::member, {0, Contained::derived, Contained::derived}, {}, [](const Vector& b) {
           return Vector{b[0], b[1] * std::pow(b[2], -1 / b[0]), -1 / b[2]};
         }});
    return all;
  }
};

// Mudholkar and Kollia (1994).
struct MudholkarKollia : Generalized {
  MudholkarKollia() : Generalized("MudholkarKollia", freimer_weibull(), {"c"}) {}
};

}  // namespace

FamilyPtr freimer_weibull() { return only<FreimerWeibull>(); }
FamilyPtr generalized_weibull() { return only<GeneralizedWeibull>(); }
FamilyPtr mudholkar_kollia() { return only<MudholkarKollia>(); }

}  // namespace pywb::core

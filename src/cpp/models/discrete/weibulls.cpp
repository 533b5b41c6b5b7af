// The three discrete Weibull distributions.
#include <algorithm>
#include <cmath>

#include "models/discrete/counts.hpp"
#include "models/discrete/hazard_sums.hpp"
#include "models/families/weibull.hpp"

namespace pywb::core {
namespace {

class Counted : public Family {
 protected:
  Counted(std::string name, Parameters parameters, double first)
      : Family(std::move(name), std::move(parameters), {false, false, false, false, false, true}),
        first_(first) {}

  // H is the sum of -log(1 - hazard) up to this count, and `before` the sum up to the last.
  static Curves counted(Expr level, Expr log_slope, Expr before, Expr log_hazard) {
    Curves c = from_upper(side(level, log_slope));
    c.upper.log_rate = log_hazard;
    c.log_pdf = log_hazard - before;
    return c;
  }

  // log(1 - e^-x), from log x.
  static Expr log_chance(Expr log_x) { return at_level(log_x).lower.log_tail; }

  // The shape and the scale of a Weibull for the number of demands made.
  Vector line(const EmpiricalSummary& summary, double shape) const {
    return weibull_start(summary.with_ages([&](double k) { return std::max(k - first_, 0.0) + 0.5; }), shape);
  }

  Support support(const double*) const override { return {first_, infinity}; }
  std::optional<double> moment(double k, const double* values) const override {
    return count_moment(Model(shared_from_this(), Vector(values, values + size())), k);
  }

  double first_;
};

Parameter exponent() { return param::form("beta", 1e-3, 1e3); }

// Nakagawa and Osaki (1975): P(X >= k) = exp(-(k / scale)^beta).
struct TypeI : Counted {
  TypeI() : Counted("WeibullI", {param::scale("scale", {}), exponent()}, 0) {}

  Curves curves(const Time& t, const Expr* p) const override {
    const Expr k = t.value, level = p[1] * log_ratio(k + 1, p[0]), fall = p[1] * log1p(1 / k);
    return counted(level, log(p[1]) - log1p(k), guard_less(0, k, exp(p[1] * log_ratio(k, p[0])), 0),
                   log_chance(level + guard_less(0, k, log1mexp(fall), 0)));
  }
  std::optional<Time> inverse(Expr level, const Expr* p) const override {
    return Time::at(Time::from(p[0], level / p[1]).value - 1);
  }
  Starts starts(const EmpiricalSummary& summary, const double* held) const override {
    const Vector found = line(summary, held[1]);
    return {{found[1], found[0]}, {summary.last_alive + 1, 1}};
  }
};

// Stein and Dattero (1984): the hazard is min(1, alpha k^(beta - 1)).
struct TypeII : Counted {
  TypeII()
      : Counted("WeibullII", {{"alpha", {0, 1, false, true}, Role::scale, {}, 1e-300, 1}, exponent()}, 1) {}

  Curves curves(const Time& t, const Expr* p) const override {
    const Expr k = t.value, a = log(p[0]), b = p[1] - 1, level = log(sum_of_log_complements(k, a, b));
    const Expr log_hazard = min(a + b * log(k), 0);
    return counted(level, log(-log1mexp(-log_hazard)) - level, sum_of_log_complements(k - 1, a, b),
                   log_hazard);
  }
  Support support(const double* p) const override { return {1, first_certain(std::log(p[0]), p[1] - 1)}; }

  // Every unit seen must be possible.
  Starts starts(const EmpiricalSummary& summary, const double* held) const override {
    const Vector found = line(summary, held[1]);
    const double most = 0.9 * std::min(1.0, std::pow(summary.last_alive + 1, 1 - found[0]));
    return {{std::min(found[0] * std::pow(found[1], -found[0]), most), found[0]},
            {1 / (summary.last_alive + 2), 1}};
  }
};

// Padgett and Spurrier (1985): the hazard is 1 - exp(-d (k + 1)^beta).
struct TypeIII : Counted {
  TypeIII()
      : Counted("WeibullIII",
                {{"d", param::positive, Role::scale, {}, 1e-300, 1e3},
                 param::form("beta", -1, 1e3, {-1, infinity, true})},
                0) {}

  Curves curves(const Time& t, const Expr* p) const override {
    const Expr k = t.value, a = log(p[0]), level = log(sum_of_powers(k + 1, a, p[1])),
               log_term = a + p[1] * log1p(k);
    return counted(level, log_term - level, sum_of_powers(k, a, p[1]), log_chance(log_term));
  }

  // At beta = -1, S falls as k^-d.
  std::optional<double> moment(double k, const double* p) const override {
    return p[1] == -1 && k >= p[0] ? infinity : Counted::moment(k, p);
  }
  Starts starts(const EmpiricalSummary& summary, const double* held) const override {
    const Vector found = line(summary, held[1] > -1 ? held[1] + 1 : not_a_number);
    return {{found[0] * std::pow(found[1], -found[0]), found[0] - 1}, {1 / (summary.last_alive + 2), 0}};
  }
};

}  // namespace

FamilyPtr discrete_weibull_i() { return only<TypeI>(); }
FamilyPtr discrete_weibull_ii() { return only<TypeII>(); }
FamilyPtr discrete_weibull_iii() { return only<TypeIII>(); }

}  // namespace pywb::core

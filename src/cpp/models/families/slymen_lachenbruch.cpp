// Slymen and Lachenbruch (1984): log H = alpha + beta sinh(nu log t) / nu.
#include <algorithm>
#include <cmath>

#include "models/families/families.hpp"

namespace pywb::core {
namespace {

struct SlymenLachenbruch : Family {
  SlymenLachenbruch()
      : Family("SlymenLachenbruch",
               {param::form("alpha", -1e6, 1e6, param::real), param::scale("beta", {}),
                param::form("nu", 1e-7, 1e3)},
               {true, false}) {}

  Curves curves(const Time& t, const Expr* p) const override {
    const Expr x = p[2] * t.log();
    // Near 0 the quotient's derivatives in nu cancel, and its series' do not.
    const Expr series =
        t.log() * polynomial(x * x, {1, 1.0 / 6, 1.0 / 120, 1.0 / 5040, 1.0 / 362880, 1.0 / 39916800});
    return from_upper(side(p[0] + p[1] * guard_less(abs(x), 0.2, series, (exp(x) - exp(-x)) / (2 * p[2])),
                           log(p[1]) - ln2 + log_sum({x, -x}) - t.log()));
  }

  Starts starts(const EmpiricalSummary& whole, const double* held) const override {
    const EmpiricalSummary summary = whole.thinned();
    const double width = std::max(std::log(summary.points.back().t / summary.points.front().t), 1e-2);
    Starts all;
    for (double bend : {2.0, 0.4, 7.0}) {
      const double nu = std::isnan(held[2]) ? bend / width : held[2];
      const Line line =
          fit_line(summary, [nu](double t) { return std::sinh(nu * std::log(t)) / nu; }, held[1]);
      all.push_back({line.intercept, line.slope, nu});
    }
    return all;
  }
  std::vector<Contained> simpler() const override {
    return {
        {weibull(), Contained::limit, {Contained::derived, 0, Contained::derived}, {}, [](const Vector& w) {
           return Vector{-w[0] * std::log(w[1]), w[0], std::exp(-near_limit)};
         }}};
  }
};

}  // namespace

FamilyPtr slymen_lachenbruch() { return only<SlymenLachenbruch>(); }

}  // namespace pywb::core

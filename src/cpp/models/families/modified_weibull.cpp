// Weibull hazards that are steepened by a factor e^(lam t).
#include <algorithm>
#include <cmath>

#include "models/compositions/assembly.hpp"
#include "models/families/families.hpp"
#include "models/poly_weibull/poly_weibull.hpp"

namespace pywb::core {
namespace {

// H = a t^b e^(lam t)
Side modified_side(const Time& t, Expr a, Expr b, Expr lam) {
  // The cap keeps 0 times an overflowed age at 0.
  const Expr growth = lam * select_less(0, lam, t.value, min(t.value, largest));
  const Expr log_cumulative = log(a) + b * t.log() + growth;
  const Expr log_factor = guard_less(growth, 1e300, log(b + growth), log(lam) + t.log());
  return {-exp(log_cumulative), log_cumulative, log_factor - t.log(),
          log(a) + (b - 1) * t.log() + growth + log_factor};
}

// a, b and lam, from the best of a few lines.
Vector modified_start(const EmpiricalSummary& whole, const double* held) {
  const EmpiricalSummary summary = whole.thinned();
  Vector best;
  double least_misfit = infinity;
  for (double growth : {0.1, 0.7, 2.0, 5.0, 12.0, 30.0, 80.0}) {
    const double lam = std::isnan(held[2]) ? growth / std::max(summary.points.back().t, 1e-6) : held[2];
    const Line line =
        fit_line(summary, [](double t) { return std::log(t); }, held[1], [lam](double t) { return lam * t; });
    if (!best.empty() && !(line.misfit < least_misfit)) continue;
    least_misfit = line.misfit;
    best = {std::exp(line.intercept), line.slope, lam};
  }
  return best;
}

double coefficient_of(double shape, double scale) { return std::pow(scale, -shape); }

// Lai, Xie and Murthy (2003). A bathtub when b < 1.
struct ModifiedWeibull : Family {
  ModifiedWeibull()
      : Family("ModifiedWeibull", {param::coefficient("a", 1), param::shape("b"), param::rate("lam")}) {}

  Curves curves(const Time& t, const Expr* p) const override {
    return from_upper(modified_side(t, p[0], p[1], p[2]));
  }
  Starts starts(const EmpiricalSummary& summary, const double* held) const override {
    return {modified_start(summary, held)};
  }
  std::vector<Contained> simpler() const override {
    return {{weibull(),
             Contained::member,
             {Contained::derived, 0, Contained::constant},
             {0, 0, 0},
             [](const Vector& w) { return Vector{coefficient_of(w[0], w[1]), w[0], 0}; }}};
  }
};

// Almalki and Yuan (2013): H = alpha t^theta + beta t^gamma e^(lam t).
struct NewModifiedWeibull : Family {
  NewModifiedWeibull()
      : Family("NewModifiedWeibull",
               {param::coefficient("alpha", 1), param::shape("theta"), param::coefficient("beta", 1),
                param::shape("gamma"), param::rate("lam")}) {}

  Curves curves(const Time& t, const Expr* p) const override {
    return from_upper(add_cumulatives({power_side(t, log(p[0]), p[1]), modified_side(t, p[2], p[3], p[4])}));
  }

  static Vector plain_start(const EmpiricalSummary& summary, const double* held) {
    const Line line = weibull_line(summary, held[1]);
    return {std::exp(line.intercept), line.slope};
  }
  Starts starts(const EmpiricalSummary& summary, const double* held) const override {
    Starts all;
    for (const std::vector<EmpiricalSummary>& pieces : successive_hazards(summary, 2)) {
      all.push_back(joined(plain_start(pieces[0], held), modified_start(pieces[1], held + 2)));
    }
    return all;
  }

  std::vector<Contained> simpler() const override {
    constexpr int derived = Contained::derived;
    std::vector<Contained> all{{modified_weibull(), Contained::limit, {derived, derived, 0, 1, 2}, {}}};
    for (int j : {0, 1}) {  // Either mode of a bi-Weibull can be the one that is modified.
      all.push_back({poly_weibull(2),
                     Contained::member,
                     {derived, j, derived, 1 - j, Contained::constant},
                     Vector(5, 0),
                     [a = std::size_t(j), b = std::size_t(1 - j)](const Vector& w) {
                       return Vector{coefficient_of(w[a], w[2 + a]), w[a], coefficient_of(w[b], w[2 + b]),
                                     w[b], 0};
                     }});
    }
    return all;
  }
  Starts grow(const Contained& from, const Vector& inner, const EmpiricalSummary& summary,
              const double* held) const override {
    if (from.relation == Contained::member) return {from.embed(inner)};
    Starts all;
    all.push_back(joined({std::exp(-near_limit), inner[1]}, inner));
    for (const EmpiricalSummary& piece : further_hazards(summary))
      all.push_back(joined(plain_start(piece, held), inner));
    return all;
  }
};

}  // namespace

FamilyPtr modified_weibull() { return only<ModifiedWeibull>(); }
FamilyPtr new_modified_weibull() { return only<NewModifiedWeibull>(); }

}  // namespace pywb::core

// Lives between two bounds: H = lam (t - lower)^beta1 / (upper - t)^beta2.
#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "models/families/families.hpp"
#include "numerics/text.hpp"

namespace pywb::core {
namespace {

Curves bounded(const Time& t, Expr lam, Expr beta1, Expr beta2, Expr lower, Expr upper) {
  const Time since = t.since(lower), until = Time::at(-t.value).since(-upper);
  // Equal powers are taken of the quotient, which keeps its digits in any unit.
  const Expr log_odds = (since.offset - until.offset) + log_ratio(since.reference, until.reference);
  const Expr log_cumulative = log(lam) + beta1 * log_odds + (beta1 - beta2) * until.log();
  return confined(
      from_upper(side(log_cumulative, log_sum({log(beta1) - since.log(), log(beta2) - until.log()}))),
      t.value, lower, upper);
}

struct Bounded : Family {
  Bounded(std::string name, Parameters parameters) : Family(std::move(name), std::move(parameters), {false}) {
    parameters_.push_back(param::place("lower", Role::threshold));
    parameters_.push_back(param::place("upper", Role::ceiling));
  }

  Support support(const double* p) const override { return {p[size() - 2], p[size() - 1]}; }
  void check(const double* p) const override {
    if (const Support given = support(p); !(given.lower < given.upper)) {
      throw std::invalid_argument(name() + ": lower is " + exact_text(given.lower) +
                                  ", but it must be below upper, which is " + exact_text(given.upper) + ".");
    }
  }
  std::optional<Affine> affine(const double* p) const override {
    const Support given = support(p);
    // Only far from 0, where ages have too few digits to show the spread.
    if (!(std::abs(given.lower) > given.upper - given.lower)) return {};
    Vector moved(p, p + size());
    moved[size() - 2] = 0;
    moved[size() - 1] = given.upper - given.lower;
    return Affine{shared_from_this(), moved, given.lower, 1};
  }

  // lam, beta1, beta2, lower and upper, for beta2 = ratio * beta1 and bounds at these distances from the
  // data.
  Vector start(const EmpiricalSummary& summary, const double* held, double ratio, double before,
               double after) const {
    const Support given = support(held);
    const double lower =
        std::isnan(given.lower) ? summary.first_dead - before * summary.width() : given.lower;
    const double upper = std::isnan(given.upper) ? summary.last_alive + after * summary.width() : given.upper;
    const Line line = fit_line(
        summary.thinned(), [&](double t) { return std::log(t - lower) - ratio * std::log(upper - t); },
        held[1]);
    return {std::exp(line.intercept), line.slope, ratio * line.slope, lower, upper};
  }
};

// Kies (1958), with equal powers.
struct Kies : Bounded {
  Kies() : Bounded("Kies", {param::scale("lam", {}), param::shape("beta")}) {}

  Curves curves(const Time& t, const Expr* p) const override {
    return bounded(t, p[0], p[1], p[1], p[2], p[3]);
  }
  std::optional<Time> inverse(Expr level, const Expr* p) const override {
    const Expr v = (level - log(p[0])) / p[1], nearer = exp(-softplus(abs(v))),
               part = nearer * p[3] - nearer * p[2];
    return Time::at(select_less(v, 0, p[2] + part, p[3] - part));
  }
  Starts starts(const EmpiricalSummary& summary, const double* held) const override {
    Starts all;
    for (const auto& [before, after] :
         {std::pair(0.05, 0.1), std::pair(0.003, 0.02), std::pair(0.02, 3.0), std::pair(1.0, 0.5)}) {
      const Vector s = start(summary, held, 1, before, after);
      all.push_back({s[0], s[1], s[3], s[4]});
    }
    return all;
  }
};

// Phani (1987).
struct Phani : Bounded {
  Phani()
      : Bounded("Phani", {param::scale("lam", {0, 2, 1}), param::shape("beta1"), param::shape("beta2")}) {}

  Curves curves(const Time& t, const Expr* p) const override {
    return bounded(t, p[0], p[1], p[2], p[3], p[4]);
  }
  Starts starts(const EmpiricalSummary& summary, const double* held) const override {
    return {start(summary, held, 2, 0.02, 0.3), start(summary, held, 0.15, 0.02, 0.02),
            start(summary, held, 0.1, 0.5, 0.05)};
  }
  std::vector<Contained> simpler() const override {
    return {{kies(), Contained::member, {0, 1, 1, 2, 3}, {}}};
  }
};

}  // namespace

FamilyPtr kies() { return only<Kies>(); }
FamilyPtr phani() { return only<Phani>(); }

}  // namespace pywb::core

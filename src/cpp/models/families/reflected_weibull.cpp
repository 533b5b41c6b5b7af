// Weibulls that run backwards from loc, or both ways.
#include <algorithm>
#include <cmath>

#include "models/families/families.hpp"

namespace pywb::core {
namespace {

// The Weibull's curves at a distance from loc.
Curves outwards(Expr distance, const Expr* p) {
  return confined(from_upper(weibull_side(Time::at(distance), p[0], p[1])), distance, 0, infinity);
}

struct AboutLoc : Family {
  AboutLoc(std::string name, Role role)
      : Family(std::move(name), {param::shape("shape"), param::scale("scale"), param::place("loc", role)},
               {false}) {}

  std::optional<Affine> affine(const double* p) const override {
    return p[2] == 0 && p[1] == 1 ? std::nullopt
                                  : std::optional(Affine{shared_from_this(), {p[0], 1, 0}, p[2], p[1]});
  }
};

// Cohen (1973): loc - T.
struct ReflectedWeibull : AboutLoc {
  ReflectedWeibull() : AboutLoc("ReflectedWeibull", Role::ceiling) {}

  Curves curves(const Time& t, const Expr* p) const override { return mirrored(outwards(p[2] - t.value, p)); }
  Support support(const double* p) const override { return {-infinity, p[2]}; }
  std::optional<Copies> copies(const double* p) const override { return Copies{weibull(), {p[0], p[1]}, 1}; }
  std::optional<Time> inverse(Expr level, const Expr* p) const override {
    return Time::at(p[2] - Time::from(p[1], other_cumulative(level) / p[0]).value);
  }
  Starts starts(const EmpiricalSummary& summary, const double* held) const override {
    Starts all = weibull_3p()->starts(summary.mirrored(), Vector{held[0], held[1], -held[2]}.data());
    for (Vector& start : all) start[2] = -start[2];
    return all;
  }
};

// Balakrishnan and Kocherlakota (1985): loc + T or loc - T, with equal chance.
struct DoubleWeibull : AboutLoc {
  DoubleWeibull() : AboutLoc("DoubleWeibull", Role::cusp) {}

  Curves curves(const Time& t, const Expr* p) const override {
    const Expr distance = abs(t.value - p[2]);
    const Side out = weibull_side(Time::at(distance), p[0], p[1]);
    const Expr at_loc = select_less(p[0], 1, infinity, select_less(1, p[0], -infinity, -log(p[1])));
    const Expr log_tail = guard_less(0, distance, out.log_tail, 0) - ln2,
               log_rate = guard_less(0, distance, out.log_rate, at_loc);
    return from_smaller(select_less(t.value, p[2], 1, 0), log_tail, log_rate, log_tail + log_rate);
  }
  Support support(const double*) const override { return {-infinity, infinity}; }
  std::optional<Copies> copies(const double* p) const override { return Copies{weibull(), {p[0], p[1]}, 2}; }
  std::optional<Time> inverse(Expr level, const Expr* p) const override {
    const Curves c = at_level(level);
    const Expr cumulative = max(-ln2 - min(c.lower.log_tail, c.upper.log_tail), 0);
    const Expr distance = Time::from(p[1], log(cumulative) / p[0]).value;
    return Time::at(p[2] + select_less(c.lower.log_tail, c.upper.log_tail, -distance, distance));
  }
  std::optional<double> moment(double k, const double* p) const override {
    return k == 1 ? std::optional(p[2]) : std::nullopt;
  }

  // The likelihood is 0 wherever loc is at a failure, so the starts lie in gaps: near the middle, and the
  // widest.
  Starts starts(const EmpiricalSummary& summary, const double* held) const override {
    const std::vector<EmpiricalSummary::Point>& points = summary.points;
    const auto gap = [&](std::size_t i) {
      return i > 0 && i < points.size() ? (points[i - 1].t + points[i].t) / 2 : points[0].t - 0.1;
    };
    std::size_t median = 0, widest = summary.cut(0.25);
    while (median + 1 < points.size() && points[median].level < std::log(ln2)) ++median;
    for (std::size_t i = widest; i > 0 && i < summary.cut(0.75); ++i) {
      if (points[i].t - points[i - 1].t > points[widest].t - points[widest - 1].t) widest = i;
    }
    Starts all;
    for (double loc : {gap(median), gap(widest), gap(summary.cut(0.4)), gap(summary.cut(0.6))}) {
      loc = std::isnan(held[2]) ? loc : held[2];
      all.push_back({1.5, std::max({summary.last_alive - loc, loc - summary.first_dead, 1e-3}) / 2, loc});
    }
    return all;
  }
};

}  // namespace

FamilyPtr reflected_weibull() { return only<ReflectedWeibull>(); }
FamilyPtr double_weibull() { return only<DoubleWeibull>(); }

}  // namespace pywb::core

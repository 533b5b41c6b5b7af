// Zacks (1984): a constant hazard, joined by wear from the age `onset`. H = t/scale + ((t -
// onset)/scale)^shape.
#include <algorithm>
#include <cmath>

#include "models/families/families.hpp"

namespace pywb::core {
namespace {

struct ExponentialWeibull : Family {
  ExponentialWeibull()
      : Family("ExponentialWeibull", {param::shape("shape"),
                                      param::scale("scale"),
                                      {"onset", param::non_negative, Role::cusp, {1}, 0, 1}}) {}

  Curves curves(const Time& t, const Expr* p) const override {
    // As a multiple of t, which may be beyond the range of a double.
    const Expr share = guard_less(0, p[2], p[2] / t.value, p[2] / max(t.value, smallest_normal));
    const Expr log_left = select_less(share, 0.5, log1p(-share), log((t.value - p[2]) / t.value));
    const Side chance = weibull_side(t, 1, p[1]);
    const Side wear = weibull_side({t.value - p[2], t.reference, t.offset + log_left}, p[0], p[1]);
    return choose_curves(share, 1, from_upper(add_cumulatives({chance, wear})), from_upper(chance));
  }

  Starts starts(const EmpiricalSummary& summary, const double* held) const override {
    const EmpiricalSummary::Point& last = summary.points.back();
    const double scale = std::max(last.t, 1e-6) / std::min(std::exp(last.level), 2.5), gap = 1e-3 * scale;
    Starts all{{2.5, scale, 0.3 * scale}};
    for (double shape : {0.6, 4.0}) all.push_back({shape, scale, 0});
    for (double share : {0.1, 0.4, 0.7, 0.9}) {
      const double onset = summary.points[std::min(summary.cut(share), summary.points.size() - 1)].t - gap;
      all.push_back({1.6, scale, std::isnan(held[2]) ? std::max(onset, 0.0) : held[2]});
    }
    // Steep wear ends life at about onset + scale.
    const double mean = weibull_start(summary, 1)[1];
    for (double shape : {8.0, 80.0}) all.push_back({shape, mean, std::max(last.t - mean, 0.0)});
    all.push_back({2, 1.5 * mean, 0.2 * mean});
    return all;
  }
  std::vector<Contained> simpler() const override {
    return {{exponential(),
             Contained::member,
             {Contained::constant, Contained::derived, Contained::constant},
             {1, 0, 0},
             [](const Vector& e) { return Vector{1, 2 * e[0], 0}; }}};
  }
};

}  // namespace

FamilyPtr exponential_weibull() { return only<ExponentialWeibull>(); }

}  // namespace pywb::core

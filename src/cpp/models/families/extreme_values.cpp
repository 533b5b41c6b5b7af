// The other extreme-value distributions: those of 1/T, log T and -log T for a Weibull T.
#include <algorithm>
#include <cmath>

#include "models/families/families.hpp"
#include "numerics/scalar.hpp"

namespace pywb::core {
namespace {

// F = exp(-(t / scale)^-shape)
struct InverseWeibull : Family {
  InverseWeibull() : Family("InverseWeibull", shape_and_scale()) {}

  Curves curves(const Time& t, const Expr* p) const override {
    return from_lower(side(-p[0] * t.log_over(p[1]), log(p[0]) - t.log()));
  }
  std::optional<Time> inverse(Expr level, const Expr* p) const override {
    return Time::from(p[1], -other_cumulative(level) / p[0]);
  }
  bool is_location_scale() const override { return true; }
  std::optional<double> moment(double k, const double* p) const override {
    return gamma_moment(k, p[1], {(p[0] - k) / p[0]});
  }
  Starts starts(const EmpiricalSummary& summary, const double* held) const override {
    const Vector reciprocal =
        weibull_start(summary.with_ages([](double t) { return 1 / t; }, false), held[0]);
    return {{reciprocal[0], 1 / reciprocal[1]}};
  }
};

// H = exp((t - loc) / scale), and its mirror image about loc.
template <bool greatest>
struct Extreme : Family {
  Extreme()
      : Family(greatest ? "Gumbel" : "LogWeibull",
               {param::place("loc"), {"scale", param::positive, Role::form, {1}, 1e-7, 1e7}}, {false}) {}
  static constexpr double sign = greatest ? -1 : 1, euler = 0.57721566490153286061;

  Curves curves(const Time& t, const Expr* p) const override {
    return (greatest ? from_lower : from_upper)(side(sign * (t.value - p[0]) / p[1], -log(p[1])));
  }
  Support support(const double*) const override { return {-infinity, infinity}; }
  std::optional<Time> inverse(Expr level, const Expr* p) const override {
    return Time::at(p[0] + p[1] * (greatest ? -other_cumulative(level) : level));
  }
  std::optional<Affine> affine(const double* p) const override {
    return p[0] == 0 && p[1] == 1 ? std::nullopt
                                  : std::optional(Affine{shared_from_this(), {0, 1}, p[0], p[1]});
  }
  bool is_location_scale() const override { return true; }
  std::optional<double> moment(double k, const double* p) const override {
    return k == 1 ? std::optional(p[0] - sign * euler * p[1]) : std::nullopt;
  }
  // e^(s loc) Gamma(1 + sign s scale)
  std::optional<double> log_mgf(double s, const double* p) const override {
    const double x = sign * s * p[1];
    return x <= -1 + epsilon ? infinity : log_gamma(1 + x) + s * p[0];
  }
  Starts starts(const EmpiricalSummary& summary, const double* held) const override {
    const Line line =
        fit_line(greatest ? summary.mirrored() : summary, [](double t) { return t; }, 1 / held[1]);
    return {{sign * line.root(), 1 / line.slope}};
  }
};

}  // namespace

FamilyPtr inverse_weibull() { return only<InverseWeibull>(); }
FamilyPtr log_weibull() { return only<Extreme<false>>(); }
FamilyPtr gumbel() { return only<Extreme<true>>(); }

}  // namespace pywb::core

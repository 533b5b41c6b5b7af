// Families whose S is a power of 1 + z, with z = (t / scale)^shape.
#include <algorithm>
#include <cmath>

#include "models/compositions/transform.hpp"
#include "models/families/families.hpp"

namespace pywb::core {
namespace {

Curves logistic_curves(const Side& z) { return from_odds(z.log_cumulative, z.log_slope); }

// S = 1 / (1 + z)
struct LogLogistic : Transform {
  LogLogistic() : Transform("LogLogistic", weibull(), {}, {}) { rename(name(), {"shape", "scale"}); }
  bool is_location_scale() const override { return true; }

  Curves apply(const Curves& base, const Expr*) const override { return logistic_curves(base.upper); }
  std::optional<Expr> undo(Expr level, const Expr*) const override { return log_odds(at_level(level)); }
  std::optional<double> moment(double k, const double* p) const override {
    return gamma_moment(k, p[1], {(p[0] + k) / p[0], (p[0] - k) / p[0]});
  }
  Starts forms(const EmpiricalSummary&) const override { return {Vector()}; }
};

// Burr (1942): S = (1 + z)^-k.
struct BurrXII : Transform {
  BurrXII() : Transform("BurrXII", weibull(), {param::form("k", 1e-4, 1e12)}, {}) {
    rename(name(), {"shape", "scale"});
  }

  Curves apply(const Curves& base, const Expr* own) const override {
    return multiply_cumulative(logistic_curves(base.upper).upper, own[0]);
  }
  std::optional<Expr> undo(Expr level, const Expr* own) const override {
    return log_odds(at_level(level - log(own[0])));
  }
  std::optional<double> moment(double k, const double* p) const override {
    return gamma_moment(k, p[1], {(p[0] + k) / p[0], std::fma(p[0], p[2], -k) / p[0]}, p[2]);
  }
  Starts forms(const EmpiricalSummary&) const override { return {{0.15}, {8}, {0.02}}; }
  std::vector<Contained> simpler() const override {
    return {
        over_base(log_logistic(), {1}),
        {weibull(), Contained::limit, {0, Contained::derived, Contained::derived}, {}, [](const Vector& w) {
           return Vector{w[0], w[1] * std::exp(near_limit / w[0]), std::exp(near_limit)};
         }}};
  }
};

}  // namespace

FamilyPtr log_logistic() { return only<LogLogistic>(); }
FamilyPtr burr_xii() { return only<BurrXII>(); }

}  // namespace pywb::core

// log T is normal, with mean mu and standard deviation sigma.
#include <algorithm>
#include <cmath>

#include "models/families/families.hpp"

namespace pywb::core {
namespace {

struct Lognormal : Family {
  Lognormal()
      : Family("Lognormal", {param::place("mu", Role::log_location),
                             {"sigma", param::positive, Role::spread, {}, 1 / shape_range, shape_range}}) {}

  Curves curves(const Time& t, const Expr* p) const override {
    return from_tail(normal_tail((t.offset + (log(t.reference) - p[0])) / p[1]), -log(p[1]) - t.log());
  }
  bool is_location_scale() const override { return true; }
  std::optional<double> moment(double k, const double* p) const override {
    return std::exp(k * (p[0] + k * p[1] * p[1] / 2));
  }
  std::optional<Affine> affine(const double* p) const override {
    return p[0] == 0 || std::abs(p[0]) > 700
               ? std::nullopt
               : std::optional(Affine{shared_from_this(), {0, p[1]}, 0, std::exp(p[0])});
  }
  // The log-logistic is close, once its slope is divided by 1.8.
  Starts starts(const EmpiricalSummary& summary, const double* held) const override {
    const Vector close = log_logistic()->starts(summary, Vector{1.8 / held[1], not_a_number}.data()).front();
    return {{std::log(close[1]), 1.8 / close[0]}};
  }
};

}  // namespace

FamilyPtr lognormal() { return only<Lognormal>(); }

}  // namespace pywb::core

// The normal and the logistic distributions, with which strengths are usually compared.
#include <cmath>

#include "models/families/families.hpp"
#include "numerics/scalar.hpp"

namespace pywb::core {
namespace {

// A location and a scale on the real line, symmetric about the location.
struct Symmetric : Family {
  // `deviation` is the standard deviation at a scale of 1.
  Symmetric(std::string name, std::string location, std::string scale, double deviation)
      : Family(std::move(name),
               {param::place(std::move(location)),
                {std::move(scale), param::positive, Role::form, {1}, 1e-7, 1e7}},
               {false}),
        deviation_(deviation) {}

  bool is_location_scale() const override { return true; }
  Support support(const double*) const override { return {-infinity, infinity}; }
  std::optional<Affine> affine(const double* p) const override {
    return p[0] == 0 && p[1] == 1 ? std::nullopt
                                  : std::optional(Affine{shared_from_this(), {0, 1}, p[0], p[1]});
  }
  std::optional<double> moment(double k, const double* p) const override {
    return k == 1 ? std::optional(p[0]) : std::nullopt;
  }

  // With the median and the standard deviation of the smallest-extreme-value line through the data.
  Starts starts(const EmpiricalSummary& summary, const double* held) const override {
    const double ratio = pi / std::sqrt(6.0) / deviation_;
    const Line line = fit_line(summary, [](double t) { return t; }, ratio / held[1]);
    return {{line.root() + std::log(ln2) / line.slope, ratio / line.slope}};
  }

 private:
  double deviation_;
};

struct Normal : Symmetric {
  Normal() : Symmetric("Normal", "mu", "sigma", 1) {}

  Curves curves(const Time& t, const Expr* p) const override {
    return from_tail(normal_tail((t.value - p[0]) / p[1]), -log(p[1]));
  }
  std::optional<double> log_mgf(double s, const double* p) const override {
    return s * (p[0] + s * p[1] * p[1] / 2);
  }
};

// F / S = exp((t - loc) / scale)
struct Logistic : Symmetric {
  Logistic() : Symmetric("Logistic", "loc", "scale", pi / std::sqrt(3.0)) {}

  Curves curves(const Time& t, const Expr* p) const override {
    return from_odds((t.value - p[0]) / p[1], -log(p[1]));
  }
  std::optional<Time> inverse(Expr level, const Expr* p) const override {
    return Time::at(p[0] + p[1] * log_odds(at_level(level)));
  }
  // e^(s loc) Gamma(1 + s scale) Gamma(1 - s scale)
  std::optional<double> log_mgf(double s, const double* p) const override {
    const double x = std::abs(s * p[1]);
    return x >= 1 - epsilon ? infinity : log_gamma(1 + x) + log_gamma(1 - x) + s * p[0];
  }
};

}  // namespace

FamilyPtr normal() { return only<Normal>(); }
FamilyPtr logistic() { return only<Logistic>(); }

}  // namespace pywb::core

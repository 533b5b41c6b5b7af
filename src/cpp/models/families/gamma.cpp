// Families in which a power of the age has a gamma distribution.
#include <algorithm>
#include <cmath>

#include "models/compositions/transform.hpp"
#include "models/families/families.hpp"
#include "numerics/scalar.hpp"

namespace pywb::core {
namespace {

// z is Gamma(k), where z is the H of `inner`.
Curves gamma_curves(const Side& inner, Expr k) {
  return from_tail(gamma_tail(inner.log_cumulative, k), inner.log_slope);
}

struct Gamma : Family {
  Gamma() : Family("Gamma", {param::form("shape", 1e-4, 1e14), param::scale("scale")}) {}

  Curves curves(const Time& t, const Expr* p) const override {
    return gamma_curves(weibull_side(t, 1, p[1]), p[0]);
  }
  std::optional<double> moment(double k, const double* p) const override {
    return k == 1 ? p[0] * p[1] : gamma_moment(k, p[1], {p[0] + k}, p[0]);
  }
  // (1 - s scale)^-shape
  std::optional<double> log_mgf(double s, const double* p) const override {
    if (s >= 1 / p[1]) return infinity;
    const double x = s * p[1];
    if (x == -infinity) return -p[0] * (std::log(-s) + std::log(p[1]));
    return -p[0] * (x < 0.5 ? std::log1p(-x) : std::log(std::fma(-s, p[1], 1)));
  }
  // Near the Weibull in the spread of log T, and in the mean.
  Starts starts(const EmpiricalSummary& summary, const double* held) const override {
    const Vector w = weibull_start(summary);
    const double shape = std::isnan(held[0]) ? w[0] * std::max(1.0, 0.65 * w[0] + 0.35) : held[0];
    return {{shape, w[1] * std::tgamma(1 + 1 / std::max(w[0], 0.2)) / shape}};
  }
  std::vector<Contained> simpler() const override {
    return {Contained::holding(exponential(), {1, inherited})};
  }
};

// Voda (1989): the density is the Weibull's times t, over the mean.
struct PseudoWeibull : Family {
  PseudoWeibull() : Family("PseudoWeibull", shape_and_scale()) {}

  Curves curves(const Time& t, const Expr* p) const override {
    return gamma_curves(weibull_side(t, p[0], p[1]), 1 + 1 / p[0]);
  }
  std::optional<double> moment(double k, const double* p) const override {
    return gamma_moment(k, p[1], {(p[0] + 1 + k) / p[0]}, 1 + 1 / p[0]);
  }
  Starts starts(const EmpiricalSummary& summary, const double* held) const override {
    const Vector w = weibull_start(summary);
    const double shape = std::isnan(held[0]) ? w[0] * w[0] / (w[0] + 0.6) : held[0];
    return {{shape, w[1] * std::pow(1 + 1 / shape, -1 / shape)}};
  }
};

// Stacy (1962): (t / scale)^shape is Gamma(k).
struct GeneralizedGamma : Transform {
  GeneralizedGamma() : Transform("GeneralizedGamma", weibull(), {param::form("k")}, {1}) {
    rename(name(), {"shape", "scale"});
  }

  Curves apply(const Curves& base, const Expr* own) const override {
    return gamma_curves(base.upper, own[0]);
  }
  std::optional<double> moment(double k, const double* p) const override {
    return gamma_moment(k, p[1], {p[2] + k / p[0]}, p[2]);
  }
  Starts forms(const EmpiricalSummary&) const override { return {{0.1}, {30}}; }
  std::vector<Contained> simpler() const override {
    std::vector<Contained> all = Transform::simpler();
    all.push_back({gamma_family(), Contained::member, {Contained::constant, 1, 0}, {1, 0, 0}});
    all.push_back({pseudo_weibull(), Contained::member, {0, 1, Contained::derived}, {}, [](const Vector& w) {
                     return Vector{w[0], w[1], 1 + 1 / w[0]};
                   }});
    return all;
  }
};

// Prentice (1974): with w = (log t - mu) / sigma and k = 1 / q^2, k e^(q w) is Gamma(k).
struct ExtendedGeneralizedGamma : Family {
  ExtendedGeneralizedGamma()
      : Family("ExtendedGeneralizedGamma", {lognormal()->parameters()[0], lognormal()->parameters()[1],
                                            param::form("q", -most_q, most_q, {-widest_q, widest_q})}) {}

  Curves curves(const Time& t, const Expr* p) const override {
    const Expr w = (t.offset + (log(t.reference) - p[0])) / p[1];
    return from_tail(log_gamma_tail(w, p[2]), -log(p[1]) - t.log());
  }

  std::optional<double> moment(double r, const double* p) const override {
    // Nearer to 0, the logarithms of the two gamma functions would cancel.
    constexpr double least_q = 0.1;
    const double q = p[2], k = 1 / (q * q), step = r * p[1] / q;
    if (q == 0) return lognormal()->moment(r, p);
    if (!(k + step > 0)) return infinity;
    if (std::abs(q) < least_q) return {};
    return std::exp(r * p[0] + log_gamma(k + step) - log_gamma(k) - step * std::log(k));
  }

  // Each has about the lognormal's mean and spread of log T.
  Starts starts(const EmpiricalSummary& summary, const double* held) const override {
    const Vector near = lognormal()->starts(summary, held).front();
    Starts all;
    for (double q : std::isnan(held[2]) ? Vector{0.5, -1, 3, -3} : Vector{held[2]}) {
      const double sigma = near[1] / std::sqrt(1 + 0.8 * q * q);
      all.push_back({near[0] + sigma * q * (0.5 + 0.5 * q * q / (5 + q * q)), sigma, q});
    }
    return all;
  }

  std::vector<Contained> simpler() const override {
    const std::vector<int> from{Contained::derived, Contained::derived, Contained::constant};
    const auto of_weibull = [](const Vector& own) { return Vector{std::log(own[1]), 1 / own[0], 1}; };
    return {Contained::holding(lognormal(), {inherited, inherited, 0}),
            {weibull(), Contained::member, from, {0, 0, 1}, of_weibull}};
  }

  // That of Stacy's form with k = 1e-4.
  static constexpr double most_q = 100;
  // By here it can hardly be told from a power or a Pareto distribution.
  static constexpr double widest_q = 1000;
};

// Fauchon and others (1976): (t / scale)^shape is Gamma(k + N), where N is Poisson with mean lam.
struct NoncentralGeneralizedGamma : Transform {
  NoncentralGeneralizedGamma()
      : Transform("NoncentralGeneralizedGamma", weibull(),
                  {param::form("k"), param::form("lam", 0, 1e4, param::non_negative)}, {}) {
    rename(name(), {"shape", "scale"});
  }

  Curves apply(const Curves& base, const Expr* own) const override {
    return from_tail(noncentral_gamma_tail(base.upper.log_cumulative, own[0], own[1]), base.upper.log_slope);
  }
  Starts forms(const EmpiricalSummary&) const override {
    return {{0.45, 0.25}, {0.08, 1}, {1, 6}, {0.01, 0.2}, {0.01, 0.05}, {0.6, 1}};
  }
  std::vector<Contained> simpler() const override { return {over_base(generalized_gamma(), {inherited, 0})}; }

  // A small lam only mimics a change of scale, so the slope at 0 says nothing, and a climb must start beyond
  // it.
  Starts grow(const Contained& from, const Vector& inner, const EmpiricalSummary&,
              const double*) const override {
    constexpr double share_of_k = 0.3;
    const double shape = inner[0], scale = inner[1], k = inner[2];
    return {from.embed(inner), {shape, scale * std::pow(1 + share_of_k, -1 / shape), k, share_of_k * k}};
  }
};

}  // namespace

FamilyPtr gamma_family() { return only<Gamma>(); }
FamilyPtr pseudo_weibull() { return only<PseudoWeibull>(); }
FamilyPtr generalized_gamma() { return only<GeneralizedGamma>(); }
FamilyPtr extended_generalized_gamma() { return only<ExtendedGeneralizedGamma>(); }
FamilyPtr noncentral_generalized_gamma() { return only<NoncentralGeneralizedGamma>(); }

}  // namespace pywb::core

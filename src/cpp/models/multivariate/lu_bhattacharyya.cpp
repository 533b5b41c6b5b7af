// Lu and Bhattacharyya (1990): H = z1 + z2 + delta psi, with two forms of psi. The layout's second number is
// 1 for the one that has m.
#include <algorithm>

#include "models/multivariate/frailty.hpp"
#include "models/multivariate/systems.hpp"
#include "numerics/scalar.hpp"

namespace pywb::core {
namespace {

class Pair : public Smooth {
 protected:
  Pair(const Parameters& own, bool has_m)
      : Smooth("multivariate.LuBhattacharyya", 2, shapes_and_scales(2, own), {2, has_m}) {}

  void factors(const Unit& unit, const double*, bool, const Emit& emit) const override {
    emit_factors(unit, (unit.failed[0] ? 1u : 0u) | (unit.failed[1] ? 2u : 0u), emit);
  }
};

// psi = (z1^(1/m) + z2^(1/m))^m: each life is the lesser of its own and one of a Hougaard pair.
struct WithPowers : Pair {
  WithPowers()
      : Pair({param::form("delta", 0, 1e6, param::non_negative),
              param::form("m", 1e-3, 1, {0, 1, false, true})},
             true) {}

  static Expr log_psi(const Exprs& u, const Expr* p) { return p[5] * log_sum({u[0] / p[5], u[1] / p[5]}); }

  Expr level(const Exprs& u, const Expr* p) const override {
    return log_sum({u[0], u[1], log_psi(u, p)}, {1, 1, p[4]});
  }

  Expr log_derivative(std::size_t failed, const Exprs& u, const Expr* p) const override {
    const Expr psi = log_psi(u, p), power = 1 / p[5] - 1, log_sf = -exp(level(u, p));
    const Exprs share{power * (u[0] - psi), power * (u[1] - psi)};
    const auto own = [&](std::size_t i) { return log1p(p[4] * exp(share[i])); };
    if (failed < 3) return failed == 0 ? log_sf : log_sf + own(failed - 1);
    return log_sf + log_sum({own(0) + own(1), share[0] + share[1] - psi}, {1, p[4] * power});
  }

  // With r the lesser z over the greater, and g = (1 + r^(1/m))^m - 1, the pair's shocks have the means g for
  // the lesser alone, r - g for both, and 1 + g - r for the greater alone, times the greater z.
  double parallel_level(const Vector& u, const double* p) const override {
    const double high = std::max(u[0], u[1]), log_r = std::min(u[0], u[1]) - high, m = p[5],
                 base = high + std::log(p[4]);
    const double log_g =
        log_r / m < -40 ? std::log(m) + log_r / m : std::log(std::expm1(m * std::log1p(std::exp(log_r / m))));
    const double both = m == 1 ? -infinity : log_r + log1mexp(std::max(log_r - log_g, 0.0));
    return level_of_all(2, {{1, log_add(high + log_r, base + log_g)},
                            {2, log_add(high, base + log1mexp(-both))},
                            {3, base + both}});
  }

  void draw(const double* values, Random& random, double* lives) const override {
    draw_frail(0, values[5], random, 2, lives);
    for (std::size_t i = 0; i < 2; ++i)
      lives[i] = std::min(values[5] * lives[i] - std::log(values[4]), std::log(random.exponential()));
    to_lives(values, lives);
  }

  Starts starts_from(const std::vector<Vector>& fitted, const Lives&) const override {
    Starts all;
    for (const auto& [delta, m] :
         {std::pair(0.4, 0.15), std::pair(1.0, 0.5), std::pair(5.0, 0.8), std::pair(5.0, 0.25)}) {
      const auto scale = [&, ratio = 1 + delta](const Vector& margin) {
        return margin[1] * std::pow(ratio, 1 / margin[0]);
      };
      all.push_back({fitted[0][0], fitted[1][0], scale(fitted[0]), scale(fitted[1]), delta, m});
    }
    return all;
  }

  std::vector<Vector> edges() const override { return {{inherited, inherited, inherited, inherited, 0, 1}}; }
};

// psi = F1 F2, where F is 1 - e^-z.
struct WithProduct : Pair {
  WithProduct() : Pair({param::form("delta", -1, 1, {-1, 1, true, true})}, false) {}

  static Expr log_cdf(Expr u) { return at_level(u).lower.log_tail; }

  Expr level(const Exprs& u, const Expr* p) const override {
    return log_sum(u) + log1p(p[4] * exp(log_cdf(u[0]) + log_cdf(u[1]) - log_sum(u)));
  }

  // The factors are sums of terms of one sign, since they vanish at corners when delta is 1 or -1.
  Expr log_derivative(std::size_t failed, const Exprs& u, const Expr* p) const override {
    const Expr delta = p[4], log_sf = -exp(level(u, p));
    const auto sf = [&](std::size_t i) { return exp(-exp(min(u[i], 9))); };
    const auto cdf = [&](std::size_t i) { return exp(log_cdf(u[i])); };
    const auto own = [&](std::size_t i) {
      return (cdf(i) + sf(0) * sf(1)) + (1 + delta) * sf(i) * cdf(1 - i);
    };
    if (failed < 3) return failed == 0 ? log_sf : log_sf + log(own(failed - 1));
    const Expr both = sf(0) * sf(1), apart = sf(0) * cdf(1) + sf(1) * cdf(0), none = cdf(0) * cdf(1);
    return log_sf + log((1 - delta) * both + (1 + delta) * apart + none * (1 + delta * delta * both));
  }

  // F = F1 F2 (1 - delta S1 S2 g), where g = (1 - e^-a) / a and a = delta F1 F2.
  double parallel_level(const Vector& u, const double* p) const override {
    const double delta = p[4], log_both = log_cdf_at(u[0]) + log_cdf_at(u[1]), a = delta * std::exp(log_both);
    const double low = std::min(u[0], u[1]), z = std::exp(low), other = std::exp(std::max(u[0], u[1]));
    if (z > 1)
      return z == infinity ? low : std::log(z - std::log1p(std::exp(z - other) - std::exp(-other - a)));
    const double log_g = std::abs(a) < 1e-4 ? a * (a / 24 - 0.5) : std::log(-std::expm1(-a) / a);
    const double left = delta == 1 && other < 1e-18
                            ? log_add(u[0], u[1])
                            : std::log(1 - delta - delta * std::expm1(log_g - z - other));
    return level_at(log_both + left);
  }

  // By rejection from independent lives, over whose density this one is never more than 2e times.
  void draw(const double* values, Random& random, double* lives) const override {
    constexpr double bound = 5.44;
    for (const double delta = values[4];;) {
      const double a = random.uniform(), b = random.uniform();
      const double ratio = std::exp(-delta * a * b) * ((1 + delta * (1 - a) * b) * (1 + delta * (1 - b) * a) -
                                                       delta * (1 - a) * (1 - b));
      if (!(random.uniform() * bound < ratio)) continue;
      lives[0] = std::log(-std::log1p(-a));
      lives[1] = std::log(-std::log1p(-b));
      return to_lives(values, lives);
    }
  }

  Starts starts_from(const std::vector<Vector>& fitted, const Lives&) const override {
    return {{fitted[0][0], fitted[1][0], fitted[0][1], fitted[1][1], 0}};
  }
};

}  // namespace

JointPtr lu_bhattacharyya_model(const std::string& name, const std::vector<std::size_t>& layout) {
  if (name != "multivariate.LuBhattacharyya" || layout.size() != 2 || layout[0] != 2) return nullptr;
  return layout[1] ? JointPtr(std::make_shared<WithPowers>()) : std::make_shared<WithProduct>();
}

}  // namespace pywb::core

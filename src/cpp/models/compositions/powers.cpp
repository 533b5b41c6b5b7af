// Powers of a base's F, of its S, and of both.
#include "models/compositions/transform.hpp"

namespace pywb::core {
namespace {

Curves power_of_sf(const Curves& c, Expr power) { return multiply_cumulative(c.upper, power); }
Curves power_of_cdf(const Curves& c, Expr power) { return mirrored(power_of_sf(mirrored(c), power)); }
Expr undo_power_of_cdf(Expr level, Expr power) {
  return other_cumulative(other_cumulative(level) - log(power));
}

// F = G^power
struct Exponentiated : Transform {
  explicit Exponentiated(FamilyPtr base)
      : Transform("Exponentiated", std::move(base), {param::form("power")}, {1}, exponentiated) {}

  Curves apply(const Curves& base, const Expr* own) const override { return power_of_cdf(base, own[0]); }
  std::optional<Expr> undo(Expr level, const Expr* own) const override {
    return undo_power_of_cdf(level, own[0]);
  }
  Starts forms(const EmpiricalSummary&) const override { return {{0.15}, {0.02}, {10}}; }
};

// H = ratio * H_base
struct ProportionalHazards : Transform {
  explicit ProportionalHazards(FamilyPtr base)
      : Transform("ProportionalHazards", std::move(base), {param::form("ratio", 1e-6, 1e12)}, {1},
                  proportional_hazards) {}

  Curves apply(const Curves& base, const Expr* own) const override { return power_of_sf(base, own[0]); }
  std::optional<Expr> undo(Expr level, const Expr* own) const override { return level - log(own[0]); }
  Starts forms(const EmpiricalSummary&) const override { return {{0.1}, {10}}; }
};

// log H = shift + power * log H_base
struct Restretched : Transform {
  explicit Restretched(FamilyPtr base)
      : Transform("Restretched", std::move(base),
                  {param::form("shift", -1e3, 1e3, param::real), param::form("power")}, {0, 1}, restretched) {
  }

  Curves apply(const Curves& base, const Expr* own) const override {
    return from_upper(side(own[0] + own[1] * base.upper.log_cumulative, log(own[1]) + base.upper.log_slope));
  }
  std::optional<Expr> undo(Expr level, const Expr* own) const override { return (level - own[0]) / own[1]; }
  Starts forms(const EmpiricalSummary&) const override { return {{0, 1}}; }
};

// S = (1 - G^a)^b
struct Kumaraswamy : TwoPowers {
  explicit Kumaraswamy(FamilyPtr base) : TwoPowers("Kumaraswamy", std::move(base), kumaraswamy) {}

  Curves apply(const Curves& base, const Expr* own) const override {
    return power_of_sf(power_of_cdf(base, own[0]), own[1]);
  }
  std::optional<Expr> undo(Expr level, const Expr* own) const override {
    return undo_power_of_cdf(level - log(own[1]), own[0]);
  }
};

}  // namespace

CompositionPtr exponentiated(FamilyPtr base) { return std::make_shared<Exponentiated>(std::move(base)); }
CompositionPtr proportional_hazards(FamilyPtr base) {
  return std::make_shared<ProportionalHazards>(std::move(base));
}
CompositionPtr restretched(FamilyPtr base) { return std::make_shared<Restretched>(std::move(base)); }
CompositionPtr kumaraswamy(FamilyPtr base) { return std::make_shared<Kumaraswamy>(std::move(base)); }

}  // namespace pywb::core

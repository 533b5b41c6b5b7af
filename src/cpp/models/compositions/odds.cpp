// Multiples and powers of a base's odds of failure, F / S.
#include "models/compositions/transform.hpp"

namespace pywb::core {
namespace {

Curves tilted(const Curves& base, Expr log_tilt) {
  return from_odds(log_odds(base) - log_tilt, log_odds_derivative(base));
}
Expr undo_tilt(Expr level, Expr log_tilt) { return log_softplus(log_odds(at_level(level)) + log_tilt); }

// Marshall and Olkin (1997): the odds are divided by `tilt`.
struct MarshallOlkin : Transform {
  explicit MarshallOlkin(FamilyPtr base)
      : Transform("MarshallOlkin", std::move(base), {param::form("tilt", 1e-10, 1e12)}, {1}, marshall_olkin) {
  }

  Curves apply(const Curves& base, const Expr* own) const override { return tilted(base, log(own[0])); }
  std::optional<Expr> undo(Expr level, const Expr* own) const override {
    return undo_tilt(level, log(own[0]));
  }
  Starts forms(const EmpiricalSummary&) const override { return {{20}, {0.05}, {2e-3}, {3e3}}; }
};

// The odds are multiplied by 1 - theta.
struct Geometric : Transform {
  explicit Geometric(FamilyPtr base)
      : Transform("Geometric", std::move(base), {param::form("theta", 0, 1 - 1e-12, {0, 1, true})}, {0},
                  geometric) {}

  Curves apply(const Curves& base, const Expr* own) const override { return tilted(base, -log1p(-own[0])); }
  std::optional<Expr> undo(Expr level, const Expr* own) const override {
    return undo_tilt(level, -log1p(-own[0]));
  }
  Starts forms(const EmpiricalSummary&) const override { return {{0.9}, {0.9997}}; }
};

// Cooray (2006): the odds are raised to `power`.
struct Odd : Transform {
  explicit Odd(FamilyPtr base) : Transform("Odd", std::move(base), {param::form("power")}, {1}, odd) {}

  Curves apply(const Curves& base, const Expr* own) const override {
    return from_odds(own[0] * log_odds(base), log(own[0]) + log_odds_derivative(base));
  }
  std::optional<Expr> undo(Expr level, const Expr* own) const override {
    return log_softplus(log_odds(at_level(level)) / own[0]);
  }
  Starts forms(const EmpiricalSummary&) const override { return {{0.2}, {0.02}, {5}}; }
};

}  // namespace

CompositionPtr marshall_olkin(FamilyPtr base) { return std::make_shared<MarshallOlkin>(std::move(base)); }
CompositionPtr geometric(FamilyPtr base) { return std::make_shared<Geometric>(std::move(base)); }
CompositionPtr odd(FamilyPtr base) { return std::make_shared<Odd>(std::move(base)); }

}  // namespace pywb::core

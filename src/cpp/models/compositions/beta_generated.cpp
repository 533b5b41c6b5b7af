// Eugene, Lee and Famoye (2002): F = I_G(a, b), the regularised incomplete beta function of the base's F.
#include "models/compositions/transform.hpp"

namespace pywb::core {
namespace {

struct BetaGenerated : TwoPowers {
  explicit BetaGenerated(FamilyPtr base) : TwoPowers("BetaGenerated", std::move(base), beta_generated) {}

  Curves apply(const Curves& base, const Expr* own) const override {
    return from_tail(beta_tail(base.lower.log_tail, base.upper.log_tail, own[0], own[1]),
                     log_odds_derivative(base));
  }
};

}  // namespace

CompositionPtr beta_generated(FamilyPtr base) { return std::make_shared<BetaGenerated>(std::move(base)); }

}  // namespace pywb::core

// Shaw and Buckley (2007): F = (1 + lam) G - lam G^2.
#include "models/compositions/transform.hpp"

namespace pywb::core {
namespace {

struct Transmuted : Transform {
  explicit Transmuted(FamilyPtr base)
      : Transform("Transmuted", std::move(base), {param::form("lam", -1, 1, {-1, 1, true, true})}, {0},
                  transmuted) {}

  // Each factor is written as a sum of terms that are not negative, so that none cancels at lam = 1 or -1.
  Curves apply(const Curves& base, const Expr* own) const override {
    const Exprs tails{base.lower.log_tail, base.upper.log_tail};
    const Expr down = 1 - own[0], up = 1 + own[0];
    const Expr of_cdf = log_sum(tails, {1, up}), of_sf = log_sum(tails, {down, 1}),
               of_pdf = log_sum(tails, {down, up});
    const auto ratio = [&](Expr of_tail) { return select_less(of_tail, -1e15, ln2, of_pdf - of_tail); };
    return from_shares({tails[0] + of_cdf, base.lower.log_rate + ratio(of_cdf)},
                       {tails[1] + of_sf, base.upper.log_rate + ratio(of_sf)}, base.log_pdf + of_pdf);
  }
  Starts forms(const EmpiricalSummary&) const override { return {{0.7}, {-0.7}, {0.97}, {-0.97}}; }
};

}  // namespace

CompositionPtr transmuted(FamilyPtr base) { return std::make_shared<Transmuted>(std::move(base)); }

}  // namespace pywb::core

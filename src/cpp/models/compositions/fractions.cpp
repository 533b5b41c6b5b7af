// Populations of which only a part follows the base: the rest never fail, or are dead at time 0.
#include <cmath>
#include <stdexcept>

#include "models/compositions/transform.hpp"
#include "numerics/text.hpp"

namespace pywb::core {
namespace {

// F = kept * G, where kept + rest = 1.
Curves diluted(const Curves& base, Expr kept, Expr rest) {
  const Expr log_sf = log_sum({0, base.upper.log_tail}, {rest, kept});
  const Expr log_pdf = log(kept) + guard_less(-largest, base.log_pdf, base.log_pdf, -infinity);
  return from_shares({log(kept) + base.lower.log_tail, base.lower.log_rate},
                     {log_sf, select_less(0, rest, log_pdf - log_sf, base.upper.log_rate)}, log_pdf);
}

// The base's lower side's log cumulative where log F is `log_cdf`.
Expr undiluted(Expr log_cdf, Expr log_kept) { return log(max(log_kept - log_cdf, 0)); }

// Meeker (1987).
struct LimitedFailure : Transform {
  explicit LimitedFailure(FamilyPtr base)
      : Transform("LimitedFailure", std::move(base), {param::form("fraction", 1e-15, 1, {0, 1, false, true})},
                  {1}, limited_failure) {
    traits_.defective = true;
    for (std::size_t i = 0; i < first_own(); ++i) {
      if (parameters_[i].role == Role::ceiling) set_role(i, Role::location);
    }
  }

  Curves apply(const Curves& base, const Expr* own) const override {
    return diluted(base, own[0], 1 - own[0]);
  }
  std::optional<Expr> undo(Expr level, const Expr* own) const override {
    return select_less(own[0], 1, other_cumulative(undiluted(at_level(level).lower.log_tail, log(own[0]))),
                       level);
  }
  Support support(const double* values) const override {
    const Support inner = base().support(values);
    return {inner.lower, values[first_own()] < 1 ? infinity : inner.upper};
  }
  std::optional<Shares> shares(const double* values) const override { return Shares{{values[first_own()]}}; }
  Starts forms(const EmpiricalSummary& summary) const override {
    const double seen = -std::expm1(-std::exp(summary.points.back().level));
    return {{std::min(1.03 * seen, std::sqrt(seen))}, {std::min(1.6 * seen, std::pow(seen, 0.2))}};
  }
};

struct ZeroInflated : Transform {
  explicit ZeroInflated(FamilyPtr base)
      : Transform("ZeroInflated", std::move(base), {param::form("fraction", 0, 1 - 1e-15, {0, 1, true})}, {0},
                  zero_inflated) {
    traits_.has_atom = traits_.life = true;
  }

  Curves apply(const Curves& base, const Expr* own) const override {
    return mirrored(diluted(mirrored(base), 1 - own[0], own[0]));
  }
  std::optional<Expr> undo(Expr level, const Expr* own) const override {
    return select_less(0, own[0], undiluted(-exp(level), log1p(-own[0])), level);
  }
  FamilyPtr base_levels(const double* values, const double* level, std::size_t n,
                        double* out) const override {
    // Over a base that starts later, the dead units' quantiles are not the base's least.
    return base().support(values).lower == 0 ? Transform::base_levels(values, level, n, out) : nullptr;
  }
  Support support(const double* values) const override { return {0, base().support(values).upper}; }
  std::optional<Shares> shares(const double* values) const override {
    return Shares{{1 - values[first_own()]}, values[first_own()]};
  }
  Vector atoms(const double* values) const override { return joined({0}, base().atoms(values)); }
  void check(const double* values) const override {
    base().check(values);
    if (const double lower = base().support(values).lower; lower < 0) {
      throw std::invalid_argument(name() + ": the base reaches down to " + exact_text(lower) +
                                  ", but it must be a life, in [0, inf).");
    }
  }
  Starts forms(const EmpiricalSummary& summary) const override {
    if (summary.dead_at_zero > 0) return {{summary.dead_at_zero}};
    return {{-std::expm1(-std::exp(summary.points.front().level)) / 2}};
  }
};

}  // namespace

CompositionPtr limited_failure(FamilyPtr base) { return std::make_shared<LimitedFailure>(std::move(base)); }
CompositionPtr zero_inflated(FamilyPtr base) { return std::make_shared<ZeroInflated>(std::move(base)); }

}  // namespace pywb::core

// Formulas that are made of the elementary ones, in forms that neither overflow nor cancel.
#include "numerics/constants.hpp"
#include "numerics/tape/expr.hpp"

namespace pywb::core {

Expr log_sum(const Exprs& terms, const Exprs& weights) {
  if (terms.size() == 1 && weights.empty()) return terms[0];
  const auto weight = [&](std::size_t i) { return weights.empty() ? Expr(1) : weights[i]; };
  // The factor taken out is kept finite, so that infinite terms give an infinite sum and not NaN.
  Expr highest = -largest, sum = 0;
  for (std::size_t i = 0; i < terms.size(); ++i) highest = max(highest, terms[i] + log(weight(i)));
  highest = frozen(min(highest, largest));
  for (std::size_t i = 0; i < terms.size(); ++i) {
    // A term that has vanished may have infinite derivatives. One of weight 0 may be far above the rest.
    const Expr above = terms[i] - highest;
    sum = sum + weight(i) * guard_less(-750, above, exp(weight(i).is(1) ? above : min(above, 709)), 0);
  }
  return highest + log(sum);
}

// At -x this shares its exponential and logarithm with itself at x.
Expr softplus(Expr x) {
  const Expr positive = x.node() < (-x).node() ? x : -x;
  const Expr rest = log1p(exp(guard_less(750, abs(positive), -750, -abs(positive))));
  return positive.node() == x.node() ? select_less(positive, 0, rest, x + rest)
                                     : select_less(positive, 0, x + rest, rest);
}

Expr log_softplus(Expr x) { return select_less(x, -40, x, log(softplus(x))); }

// The cap keeps an infinite difference out of the derivatives.
Expr log_difference(Expr high, Expr low) {
  const Expr gap = high - low;
  return select_less(high, -largest, high, high + log1mexp(max(guard_less(1e4, gap, 1e4, gap), 0)));
}

Expr polynomial(Expr x, const std::vector<double>& coefficients) {
  Expr sum = 0;
  for (std::size_t i = coefficients.size(); i-- > 0;) sum = sum * x + coefficients[i];
  return sum;
}

}  // namespace pywb::core

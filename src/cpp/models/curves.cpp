#include "models/curves.hpp"

#include <cmath>

#include "numerics/constants.hpp"

namespace pywb {
namespace {

// e^-far is below rounding error next to 1.
constexpr double far = 40;
// e^-H is 0 long before this. Holding H there keeps infinity out of the derivatives.
constexpr double vanished = 1e4;

Side other_side(const Side& known) {
  const Expr u = known.log_cumulative, cumulative = -known.log_tail;
  const Expr log_tail = select_less(u, -far, u, log1mexp(min(cumulative, vanished)));
  const Expr log_cumulative = select_less(far, cumulative, -cumulative, log(-log_tail));
  // Each bracket is exactly 0 in the far tail where its two terms are huge.
  const Expr start = known.log_slope + select_less(u, -far, 0, u - log_tail);
  const Expr end = select_less(far, cumulative, 0, known.log_tail - log_cumulative);
  return {log_tail, log_cumulative, start + end, start + known.log_tail};
}

}  // namespace

Time Time::from(Expr reference, Expr offset) {
  const Expr half = exp(0.5 * offset);
  return {reference * half * half, reference, offset};
}

Time Time::since(Expr origin) const {
  const Expr elapsed = value - origin;
  return {elapsed, select_less(largest, elapsed, 0.5 * value - 0.5 * origin, elapsed),
          select_less(largest, elapsed, ln2, 0)};
}

Side side(Expr log_cumulative, Expr log_slope) {
  return {-exp(log_cumulative), log_cumulative, log_slope, log_cumulative + log_slope};
}

Curves from_upper(const Side& upper) { return {upper, other_side(upper), upper.log_rate + upper.log_tail}; }

Curves from_lower(const Side& lower) { return {other_side(lower), lower, lower.log_rate + lower.log_tail}; }

Side add_cumulatives(const std::vector<Side>& sides) {
  Expr log_tail = 0;
  Exprs cumulatives, rates, slopes;
  for (const Side& part : sides) {
    log_tail = log_tail + part.log_tail;
    cumulatives.push_back(part.log_cumulative);
    rates.push_back(part.log_rate);
  }
  const Expr log_cumulative = log_sum(cumulatives);
  for (const Side& part : sides) slopes.push_back(part.log_slope + (part.log_cumulative - log_cumulative));
  return {log_tail, log_cumulative, log_sum(slopes), log_sum(rates)};
}

Curves confined(const Curves& inside, Expr t, Expr lower, Expr upper) {
  const auto choose = [&](Expr within, Expr below, Expr above) {
    if (!upper.is(infinity)) within = select_less(t, upper, within, above);
    return lower.is(-infinity) ? within : select_less(lower, t, within, below);
  };
  const auto choose_side = [&](const Side& within, const Side& below, const Side& above) {
    return Side{choose(within.log_tail, below.log_tail, above.log_tail),
                choose(within.log_cumulative, below.log_cumulative, above.log_cumulative),
                choose(within.log_slope, below.log_slope, above.log_slope),
                choose(within.log_rate, below.log_rate, above.log_rate)};
  };
  const Side whole{0, log_zero, 0, log_zero}, none{log_zero, std::log(-log_zero), 0, std::log(-log_zero)};
  return {choose_side(inside.upper, whole, none), choose_side(inside.lower, none, whole),
          choose(inside.log_pdf, log_zero, log_zero)};
}

Expr other_cumulative(Expr log_cumulative) { return other_side(side(log_cumulative, 0)).log_cumulative; }

}  // namespace pywb

#include "models/curves.hpp"

#include <cmath>

#include "numerics/scalar.hpp"

namespace pywb::core {
namespace {

// e^-far is below rounding error next to 1.
constexpr double far = 40;
// e^-H is 0 long before this. FixedParameters H there keeps infinity out of the derivatives.
constexpr double vanished = 1e4;
// Below this relative change across an interval, Simpson's rule is more accurate than a difference of tails.
constexpr double narrow = 2e-3;

Side other_side(const Side& known) {
  const Expr u = known.log_cumulative, cumulative = -known.log_tail;
  const Expr log_tail =
      select_less(u, -far, u, log1mexp(guard_less(vanished, cumulative, vanished, cumulative)));
  const Expr log_cumulative = select_less(far, cumulative, -cumulative, log(-log_tail));
  // In each far tail two huge terms cancel exactly, and are left out.
  const Expr start = select_less(u, -far, known.log_slope, known.log_rate - log_tail);
  const Expr end = select_less(far, cumulative, 0, known.log_tail - log_cumulative);
  return {log_tail, log_cumulative, start + end,
          select_less(known.log_tail, -largest, -infinity, start + known.log_tail)};
}

}  // namespace

Time Time::from(Expr reference, Expr offset) {
  const Expr half = exp(0.5 * offset);
  return {reference * half * half, reference, offset};
}

Time Time::since(Expr origin) const {
  const Expr elapsed = value - origin;
  return {elapsed, select_less(largest, elapsed, 0.5 * value - 0.5 * origin, elapsed),
          select_less(largest, elapsed, ln2, 0), rough};
}

Time Time::over(Expr factor) const {
  if (reference.is(1)) return {value / factor, reference, offset - core::log(factor), rough};
  const Expr quotient = reference / factor;
  const auto if_in_range = [&](Expr yes, Expr no) {
    return guard_less(abs(quotient), smallest_normal, no, guard_less(largest, abs(quotient), no, yes));
  };
  return {value / factor, if_in_range(quotient, reference), if_in_range(offset, offset - core::log(factor)),
          rough};
}

Side side(Expr log_cumulative, Expr log_slope) {
  return {-exp(log_cumulative), log_cumulative, log_slope, log_cumulative + log_slope};
}

Curves from_upper(const Side& upper) { return {upper, other_side(upper), upper.log_rate + upper.log_tail}; }

Curves from_lower(const Side& lower) { return {other_side(lower), lower, lower.log_rate + lower.log_tail}; }

Curves from_smaller(Expr is_lower, Expr log_tail, Expr log_rate, Expr log_pdf) {
  const Expr log_cumulative = log(-log_tail);
  const Curves as_upper =
      from_upper({log_tail, log_cumulative, log_rate - min(log_cumulative, 1e3), log_rate});
  Curves curves = choose_curves(is_lower, 0.5, as_upper, mirrored(as_upper));
  curves.log_pdf = log_pdf;
  return curves;
}

Curves from_shares(const Share& lower, const Share& upper, Expr log_pdf) {
  const auto choose = [&](Expr a, Expr b) { return guard_less(lower.log_tail, upper.log_tail, a, b); };
  return from_smaller(choose(1, 0), choose(lower.log_tail, upper.log_tail),
                      choose(lower.log_rate, upper.log_rate), log_pdf);
}

Curves from_tail(const Tail& tail, Expr log_derivative) {
  return from_smaller(tail.is_lower, tail.log_density + tail.log_ratio, log_derivative - tail.log_ratio,
                      tail.log_density + log_derivative);
}

Curves from_odds(Expr v, Expr log_derivative) {
  const auto upper = [&](Expr x) {
    const Expr log_other = -softplus(-x), log_cumulative = log_softplus(x);
    return Side{-softplus(x), log_cumulative,
                log_derivative + select_less(x, -far, 0, log_other - log_cumulative),
                select_less(x, -largest, x, log_derivative + log_other)};
  };
  return {upper(v), upper(-v), log_derivative - softplus(v) - softplus(-v)};
}

Expr log_odds_derivative(const Curves& c) {
  const Expr u = c.upper.log_cumulative;
  return select_less(u, -far, c.upper.log_slope, c.upper.log_rate - c.lower.log_tail);
}

Curves multiply_cumulative(const Side& upper, Expr factor) {
  const Expr product = factor * upper.log_tail, log_cumulative = upper.log_cumulative + log(factor);
  const Expr log_rate = upper.log_rate + log(factor);
  // The product may be in range where H is not.
  const Expr size = abs(upper.log_cumulative);
  Curves curves = from_upper(
      {guard_less(size, 700, product, guard_less(size, vanished, -exp(log_cumulative), frozen(product))),
       log_cumulative, upper.log_slope, log_rate});
  curves.log_pdf = log_rate + product;
  return curves;
}

Share between(const Curves& from, const Curves& to, bool at_end, Expr width, Expr middle) {
  const auto in_smaller = [&](Expr lower, Expr upper) {
    return guard_less(to.lower.log_tail, -ln2, lower, upper);
  };
  const Expr high = in_smaller(to.lower.log_tail, from.upper.log_tail),
             low = in_smaller(from.lower.log_tail, to.upper.log_tail);
  const Expr fall = select_less(low, -largest, -infinity, low - high);
  const Expr rate = at_end ? in_smaller(to.lower.log_rate, to.upper.log_rate + fall)
                           : in_smaller(from.lower.log_rate + fall, from.upper.log_rate);

  const Expr before = from.log_pdf - middle, after = to.log_pdf - middle;
  const Expr log_factor = log(width) + log1p((expm1(before) + expm1(after)) / 6);
  const Expr change = fall / high + abs(before) + abs(after);
  const auto choose = [&](Expr by_density, Expr by_tails) {
    return guard_less(change, narrow, by_density, by_tails);
  };
  return {choose(middle + log_factor, log_difference(high, low)),
          choose((at_end ? after : before) - log_factor, rate - log_difference(0, fall))};
}

Time middle_of(const Time& from, const Time& to) {
  Time middle = Time::at(0.5 * from.value + 0.5 * to.value);
  middle.rough = true;
  return middle;
}

Side add_cumulatives(const std::vector<Side>& sides) {
  Expr log_tail = 0;
  Exprs cumulatives, rates, slopes;
  for (const Side& part : sides) {
    log_tail = log_tail + part.log_tail;
    cumulatives.push_back(part.log_cumulative);
    rates.push_back(part.log_rate);
  }
  // The largest H is taken out first, since the slopes would be lost in rounding beside its logarithm.
  Expr highest = -largest;
  for (Expr cumulative : cumulatives) highest = max(highest, cumulative);
  Exprs relative;
  for (const Side& part : sides) {
    relative.push_back(sides.size() == 1 ? 0 : max(part.log_cumulative, -largest) - frozen(highest));
    slopes.push_back(part.log_slope + relative.back());
  }
  return {log_tail, log_sum(cumulatives), log_sum(slopes) - log_sum(relative), log_sum(rates)};
}

Curves choose_curves(Expr a, Expr b, const Curves& less, const Curves& otherwise) {
  const auto choose = [&](Expr x, Expr y) { return guard_less(a, b, x, y); };
  const auto choose_side = [&](const Side& x, const Side& y) {
    return Side{choose(x.log_tail, y.log_tail), choose(x.log_cumulative, y.log_cumulative),
                choose(x.log_slope, y.log_slope), choose(x.log_rate, y.log_rate)};
  };
  return {choose_side(less.upper, otherwise.upper), choose_side(less.lower, otherwise.lower),
          choose(less.log_pdf, otherwise.log_pdf)};
}

Curves none_failed() { return {{0, -infinity, 0, -infinity}, {-infinity, infinity, 0, 0}, -infinity}; }

Curves confined(const Curves& inside, Expr t, Expr lower, Expr upper) {
  const Curves below_upper = upper.is(infinity) ? inside : choose_curves(t, upper, inside, all_failed());
  return lower.is(-infinity) ? below_upper : choose_curves(lower, t, below_upper, none_failed());
}

Expr other_cumulative(Expr log_cumulative) { return other_side(side(log_cumulative, 0)).log_cumulative; }

double log_cdf_at(double level) { return level < -far ? level : log1mexp(std::exp(level)); }
double level_at(double log_cdf) { return log_cdf < -far ? log_cdf : std::log(-log1mexp(-log_cdf)); }

double other_level(double log_cumulative) {
  const double cumulative = std::exp(log_cumulative);
  if (cumulative > far) return -cumulative;
  return std::log(log_cumulative < -far ? -log_cumulative : -log1mexp(cumulative));
}

}  // namespace pywb::core

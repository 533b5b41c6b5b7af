// The beta distribution, in v = log(x / y) with y = 1 - x.
#include "numerics/scalar.hpp"
#include "numerics/special/bell_integral.hpp"
#include "numerics/special/fraction_batch.hpp"
#include "numerics/special/fractions.hpp"
#include "numerics/special/last_value.hpp"
#include "numerics/special/small_shape.hpp"
#include "numerics/special/stirling.hpp"
#include "numerics/special/tails.hpp"

namespace pywb::core::special {
namespace {

// log(a B(a, b)) / a, for a <= min(b, 1).
template <class T>
T scaled_log_beta(const T& a, const T& b) {
  return log_gamma_slope<T>(1, a) - log_gamma_slope(b, a);
}

// Two values of v. They differ only if a shape is below 1, and the power series then serves between them.
struct Borders {
  double fraction;   // The lower tail's fraction converges quickly below this, and the upper tail's above.
  double crossover;  // The lower tail is used below this. It is then between 0.13 and 0.87.
};

Borders make_borders(double a, double b) {
  if (a > b) {
    const Borders mirrored = make_borders(b, a);
    return {-mirrored.fraction, -mirrored.crossover};
  }
  const double fraction = std::log((a + 1) / (b + 1));
  if (!(a < 1)) return {fraction, fraction};
  const double log_x = scaled_log_beta(a, b) - ln2 / a;  // Where the series' leading term is 1/2.
  return {fraction, log_x < 0 ? std::min(log_x - log1mexp(-log_x), fraction) : fraction};
}

Borders borders_of(double a, double b) {
  thread_local LastValue<Borders> last;
  return last.get(a, b, [&] { return make_borders(a, b); });
}

template <class T>
BetaPoint<T> point_at(double v, double a, double b) {
  const double odds = std::exp(-std::abs(v)), more = 1 / (1 + odds), less = odds * more;
  return beta_point<T>(v, v < 0 ? less : more, v < 0 ? more : less, a, b);
}

// Minus that of the log density.
template <class T>
double curvature_at(const BetaPoint<T>& at) {
  const double x = value_of(at.x), y = value_of(at.y);
  return value_of(at.a) * y * y + value_of(at.b) * x * x;
}

// The lower tail over the density, as the integral of (1 - t y)^(a - 1) (1 + t x)^(b - 1).
template <class T>
T lower_integral(const BetaPoint<T>& at) {
  const T fall = at.slope() + (at.x - at.y);
  return bell_integral<T>(value_of(fall), curvature_at(at), [&](double t) {
    return (at.a - 1) * log1p_minus(at.y * -t) + (at.b - 1) * log1p_minus(at.x * t) - fall * t;
  });
}

// The logarithm of the upper tail over the density, between the borders.
template <class T>
T log_upper_ratio_by_series(const BetaPoint<T>& at, bool mirrored) {
  thread_local LastValue<T> last[2];  // The derivatives are in another order when mirrored.
  const T& scaled =
      last[mirrored].get(value_of(at.a), value_of(at.b), [&] { return scaled_log_beta(at.a, at.b); });
  const double x = value_of(at.x);
  const T log_y = chain(at.v, std::log1p(-x), -x, -x * value_of(at.y));
  return log(small_shape_upper(at.a, scaled - (at.v + log_y), at.x, at.b * at.x)) - at.b * log_y;
}

// Where no continued fraction serves.
template <class T>
T log_ratio_otherwise(const double* arguments, bool mirrored, bool by_series) {
  const BetaPoint<T> given = point_at<T>(arguments[0], arguments[1], arguments[2]);
  const BetaPoint<T> at = mirrored ? given.mirrored() : given;
  return by_series ? log_upper_ratio_by_series(at, mirrored) : log(lower_integral(at));
}

void evaluate_ratios(const double* arguments, std::size_t points, int order,
                     SpecialFunction::Derivatives* out) {
  FractionBatch lower(simd::Fraction::beta_lower), upper(simd::Fraction::beta_upper);
  for (std::size_t i = 0; i < points; ++i) {
    const double* const own = arguments + 3 * i;
    const double v = own[0], a = own[1], b = own[2];
    if (std::isnan(v) || !(a > 0 && b > 0)) {
      out[i].fill(not_a_number);
      continue;
    }
    const Borders borders = borders_of(a, b);
    const bool mirrored = !(v < borders.fraction), by_series = (v < borders.crossover) == mirrored;
    const BetaPoint<double> given = point_at<double>(v, a, b), at = mirrored ? given.mirrored() : given;
    if (!by_series && !suits_bell_integral(std::min(a, b), at.slope(), curvature_at(at))) {
      (mirrored ? upper : lower).add(i, {given.x, given.y, a, b});
    } else if (order == 0) {
      store(log_ratio_otherwise<double>(own, mirrored, by_series), out[i]);
    } else {
      store(log_ratio_otherwise<Jet<3>>(own, mirrored, by_series), out[i]);
    }
  }
  lower.evaluate(order, out);
  upper.evaluate(order, out);
}

// The log density at x = a / (a + b), with that x held fixed in the derivatives.
void evaluate_height(const double* arguments, int order, SpecialFunction::Derivatives& out) {
  const double a = arguments[0], b = arguments[1], total = a + b;
  const Jet<1> of_a = log_gamma_peak(a, order), of_b = log_gamma_peak(b, order);
  const Jet<1> of_total = log_gamma_peak(total, order), by_a = of_a - of_total, by_b = of_b - of_total;
  out[0] = a < b ? of_a.part[0] + by_b.part[0] : of_b.part[0] + by_a.part[0];
  out[1] = by_a.part[1];
  out[2] = by_b.part[1];
  out[4] = by_a.part[2] - b / total / a;
  out[5] = 1 / total - of_total.part[2];
  out[7] = by_b.part[2] - a / total / b;
}

void evaluate_crossover(const double* arguments, int, SpecialFunction::Derivatives& out) {
  out[0] = borders_of(arguments[0], arguments[1]).crossover;
}

constexpr SpecialFunction ratio_call{nullptr, evaluate_ratios}, height_call{evaluate_height},
    crossover_call{evaluate_crossover};

}  // namespace
}  // namespace pywb::core::special

namespace pywb::core {

Tail beta_tail(Expr log_x, Expr log_complement, Expr a, Expr b) {
  const auto log_share = [](Expr part, Expr rest) {
    return frozen(select_less(rest, part, -log1p(rest / part), log_ratio(part, part + rest)));
  };
  const Expr p = log_x - log_share(a, b), q = log_complement - log_share(b, a), v = log_x - log_complement;
  // This is 0 but for the rounding of the logarithms, which it takes back out of a p + b q. Large shapes
  // would magnify that rounding.
  constexpr double corrected_from = 8;
  const Expr rounding = frozen(select_less(min(a, b), corrected_from, 0, a * expm1(p) + b * expm1(q)));
  return {a * p + b * q - rounding + call(special::height_call, a, b),
          select_less(v, call(special::crossover_call, a, b), 1, 0), call(special::ratio_call, v, a, b)};
}

}  // namespace pywb::core

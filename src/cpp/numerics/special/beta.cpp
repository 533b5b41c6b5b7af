// The beta distribution, in v = log(x / y) with y = 1 - x.
#include "numerics/scalar.hpp"
#include "numerics/special/bell_integral.hpp"
#include "numerics/special/continued_fraction.hpp"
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
struct Point {
  T v, x, y, a, b;

  Point mirrored() const { return {-v, y, x, b, a}; }
};

template <class T>
Point<T> point_at(double v, double a, double b) {
  const double odds = std::exp(-std::abs(v)), more = 1 / (1 + odds), less = odds * more;
  const double x = v < 0 ? less : more, y = v < 0 ? more : less;
  const T logit = variable<T>(v, 0), share = chain(logit, x, x * y, x * y * (y - x));
  return {logit, share, with_value(-share, y), variable<T>(a, 1), variable<T>(b, 2)};
}

// The lower tail over the density, below the fractions' border.
template <class T>
T lower_ratio(const Point<T>& at) {
  // The slope of the log density. Only rounding can put it below -1.
  T slope = at.a * at.y - at.b * at.x;
  slope = with_value(slope, std::max(value_of(slope), -1.0));

  const double x0 = value_of(at.x), y0 = value_of(at.y), a0 = value_of(at.a), b0 = value_of(at.b);
  const double curvature = a0 * y0 * y0 + b0 * x0 * x0;
  if (suits_bell_integral(std::min(a0, b0), value_of(slope), curvature)) {
    // The integral of (1 - t y)^(a - 1) (1 + t x)^(b - 1).
    const T fall = slope + (at.x - at.y);
    return bell_integral<T>(value_of(fall), curvature, [&](double t) {
      return (at.a - 1) * log1p_minus(at.y * -t) + (at.b - 1) * log1p_minus(at.x * t) - fall * t;
    });
  }
  // The even part of DLMF 8.17.22, arranged so that the slope is the only difference that can cancel.
  const auto level = [](int n, const auto& a, const auto& b, const auto& x, const auto& y, const auto& rise) {
    const auto odd = a + (2 * n - 1), share = x / odd, factor = b - n;
    return Level<std::decay_t<decltype(a)>>{
        ((a + (n - 1)) * share) * ((a + b + (n - 1)) * share) * n, factor,
        n * (1 + factor * share) + (a + n) / (odd + 2) * (rise + n * (1 + y))};
  };
  const T rise = slope + 1;
  return 1 / continued_fraction(at.a / (at.a + 1) * rise, level, at.a, at.b, at.x, at.y, rise);
}

// The logarithm of the upper tail over the density, between the borders.
template <class T>
T log_upper_ratio_by_series(const Point<T>& at, bool mirrored) {
  thread_local LastValue<T> last[2];  // The derivatives are in another order when mirrored.
  const T& scaled =
      last[mirrored].get(value_of(at.a), value_of(at.b), [&] { return scaled_log_beta(at.a, at.b); });
  const double x = value_of(at.x);
  const T log_y = chain(at.v, std::log1p(-x), -x, -x * value_of(at.y));
  return log(small_shape_upper(at.a, scaled - (at.v + log_y), at.x, at.b * at.x)) - at.b * log_y;
}

template <class T>
T beta_log_ratio(double v, double a, double b) {
  const Borders borders = borders_of(a, b);
  const bool lower = v < borders.crossover, mirrored = !(v < borders.fraction);
  const Point<T> given = point_at<T>(v, a, b), at = mirrored ? given.mirrored() : given;
  return lower != mirrored ? log(lower_ratio(at)) : log_upper_ratio_by_series(at, mirrored);
}

void evaluate_ratio(const double* arguments, int order, SpecialFunction::Derivatives& out) {
  const double v = arguments[0], a = arguments[1], b = arguments[2];
  if (std::isnan(v) || !(a > 0 && b > 0)) return out.fill(not_a_number);
  order == 0 ? store(beta_log_ratio<double>(v, a, b), out) : store(beta_log_ratio<Jet<3>>(v, a, b), out);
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

constexpr SpecialFunction ratio_call{evaluate_ratio}, height_call{evaluate_height},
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

// The gamma distribution. Everything is in u = v - log m, where m = max(k, 1) is held fixed in derivatives,
// so that k v, z and log Gamma(k) never cancel and the density and the tail see the same rounding.
#include "numerics/special/gamma.hpp"

#include "numerics/special/bell_integral.hpp"
#include "numerics/special/fraction_batch.hpp"
#include "numerics/special/fractions.hpp"
#include "numerics/special/last_value.hpp"
#include "numerics/special/small_shape.hpp"
#include "numerics/special/stirling.hpp"
#include "numerics/special/tails.hpp"

namespace pywb::core::special {
namespace {

constexpr double series_below = 1.5;  // In z. The series loses digits above, and the fraction is slow below.
constexpr double limit_from = 50;     // In u. The upper ratio is then 1 / z to within e^-50.

// The lower tail is used below this u. It is then between 0.39 and 0.87.
double crossover(double k) { return k < 1 ? -ln2 / k : 1 / (k + 0.5); }

template <class T>
GammaPoint<T> point_at(double u, double shape) {
  const double m = std::max(shape, 1.0);
  const bool central = std::abs(u) < ln2;
  const double change = central ? m * std::expm1(u) : 0, z = central ? m + change : m * std::exp(u);
  return gamma_point<T>(shape, z, central ? change + (m - shape) : z - shape);
}

template <class T>
bool suits_integral(const GammaPoint<T>& at) {
  return suits_bell_integral(value_of(at.k), value_of(at.excess), value_of(at.k));
}

template <class T>
bool suits_upper_series(const GammaPoint<T>& at) {
  return value_of(at.k) < 1 && value_of(at.z) < series_below;
}

// The integral of (1 + t)^(k - 1) e^(-z t) from 0, upwards if `sign` is 1 and downwards if it is -1.
template <class T>
T integral(const GammaPoint<T>& at, double sign) {
  const T slope = (at.excess + 1) * sign, power = at.k - 1;
  return bell_integral<T>(value_of(slope), value_of(power),
                          [&](double t) { return power * log1p_minus(sign * t) - slope * t; });
}

// Where no continued fraction serves.
template <class T>
T log_ratio_otherwise(double u, double k) {
  if (u > limit_from) return -(variable<T>(u, 0) + std::log(std::max(k, 1.0)));
  return log(u < crossover(k) ? integral(point_at<T>(u, k), -1) : gamma_upper_ratio<T>(u, k));
}

void evaluate_ratios(const double* arguments, std::size_t points, int order,
                     SpecialFunction::Derivatives* out) {
  FractionBatch lower(simd::Fraction::gamma_lower), upper(simd::Fraction::gamma_upper);
  for (std::size_t i = 0; i < points; ++i) {
    const double u = arguments[3 * i], k = arguments[3 * i + 1];
    const GammaPoint<double> at = point_at<double>(u, k);
    const bool is_lower = u < crossover(k);
    if (std::isnan(u) || !(k > 0)) {
      out[i].fill(not_a_number);
    } else if (u <= limit_from && !suits_integral(at) && (is_lower || !suits_upper_series(at))) {
      (is_lower ? lower : upper).add(i, {at.k, at.z, at.excess});
    } else if (order == 0) {
      store(log_ratio_otherwise<double>(u, k), out[i]);
    } else {
      store(log_ratio_otherwise<Jet<2>>(u, k), out[i]);
    }
  }
  lower.evaluate(order, out);
  upper.evaluate(order, out);
}

// The log density at u = 0: k log m - m - log Gamma(k).
void evaluate_height(const double* arguments, int order, SpecialFunction::Derivatives& out) {
  const double k = arguments[0], log_shortfall = k < 1 ? std::log(k) : 0;
  const Jet<1> peak = log_gamma_peak(k, order);
  out[0] = peak.part[0] + (k < 1 ? (k - 1) - k * log_shortfall : 0);
  out[1] = peak.part[1] - log_shortfall;
  out[4] = peak.part[2] - 1 / k;
}

void evaluate_crossover(const double* arguments, int, SpecialFunction::Derivatives& out) {
  out[0] = crossover(arguments[0]);
}

constexpr SpecialFunction ratio_call{nullptr, evaluate_ratios}, height_call{evaluate_height},
    crossover_call{evaluate_crossover};

}  // namespace

template <class T>
T gamma_upper_ratio(double u, double shape) {
  const GammaPoint<T> at = point_at<T>(u, shape);
  if (suits_integral(at)) return integral(at, 1);
  if (suits_upper_series(at)) {
    thread_local LastValue<T> last;
    const T& slope = last.get(shape, 0, [&] { return log_gamma_slope<T>(1, at.k); });
    return exp(at.z) * small_shape_upper(at.k, slope - variable<T>(u, 0), 0.0, at.z);
  }
  return gamma_upper_fraction(at);
}

template double gamma_upper_ratio<double>(double, double);
template Jet<2> gamma_upper_ratio<Jet<2>>(double, double);

}  // namespace pywb::core::special

namespace pywb::core {

Tail gamma_tail(Expr v, Expr k) {
  constexpr double overflowed = 1000;  // e^u is infinite by here, and k u must not be so too.
  const Expr m = frozen(max(k, 1)), u = v - log(m);
  return {k * min(u, overflowed) - m * expm1(u) + call(special::height_call, k),
          select_less(u, call(special::crossover_call, k), 1, 0), call(special::ratio_call, u, k)};
}

}  // namespace pywb::core

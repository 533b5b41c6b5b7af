// The gamma distribution. Everything is in u = v - log m, where m = max(k, 1) is held fixed in derivatives,
// so that k v, z and log Gamma(k) never cancel and the density and the tail see the same rounding.
#include "numerics/special/gamma.hpp"

#include "numerics/special/bell_integral.hpp"
#include "numerics/special/continued_fraction.hpp"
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
struct Point {
  T k, z, excess;  // The excess is z - k.

  Point(double u, double shape) : k(variable<T>(shape, 1)) {
    const double m = std::max(shape, 1.0);
    const bool central = std::abs(u) < ln2;
    const double change = central ? m * std::expm1(u) : 0, at = central ? m + change : m * std::exp(u);
    z = chain(variable<T>(u, 0), at, at, at);
    excess = with_value(z - k, central ? change + (m - shape) : at - shape);
  }

  bool suits_integral() const { return suits_bell_integral(value_of(k), value_of(excess), value_of(k)); }

  // The integral of (1 + t)^(k - 1) e^(-z t) from 0, upwards if `sign` is 1 and downwards if it is -1.
  T integral(double sign) const {
    const T slope = (excess + 1) * sign, power = k - 1;
    return bell_integral<T>(value_of(slope), value_of(power),
                            [&](double t) { return power * log1p_minus(sign * t) - slope * t; });
  }
};

// The even part of DLMF 8.9.1, arranged so that z - k is the only difference in it.
template <class T>
T gamma_lower_ratio(double u, double shape) {
  const Point<T> at(u, shape);
  if (at.suits_integral()) return at.integral(-1);
  const auto level = [](int n, const auto& k, const auto& z, const auto& excess) {
    const auto share = z / (k + (2 * n - 1));
    return Level<std::decay_t<decltype(k)>>{
        (k + (n - 1)) * share * share, static_cast<double>(n),
        n * (1 + share) + (k + n) / (k + (2 * n + 1)) * ((2 * n + 1) - excess)};
  };
  return 1 / continued_fraction(at.k / (at.k + 1) * (1 - at.excess), level, at.k, at.z, at.excess);
}

template <class T>
T gamma_log_ratio(double u, double k) {
  if (u > limit_from) return -(variable<T>(u, 0) + std::log(std::max(k, 1.0)));
  return log(u < crossover(k) ? gamma_lower_ratio<T>(u, k) : gamma_upper_ratio<T>(u, k));
}

void evaluate_ratio(const double* arguments, int order, SpecialFunction::Derivatives& out) {
  const double u = arguments[0], k = arguments[1];
  if (std::isnan(u) || !(k > 0)) return out.fill(not_a_number);
  order == 0 ? store(gamma_log_ratio<double>(u, k), out) : store(gamma_log_ratio<Jet<2>>(u, k), out);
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

constexpr SpecialFunction ratio_call{evaluate_ratio}, height_call{evaluate_height},
    crossover_call{evaluate_crossover};

}  // namespace

template <class T>
T gamma_upper_ratio(double u, double shape) {
  const Point<T> at(u, shape);
  if (at.suits_integral()) return at.integral(1);
  if (shape < 1 && value_of(at.z) < series_below) {
    thread_local LastValue<T> last;
    const T& slope = last.get(shape, 0, [&] { return log_gamma_slope<T>(1, at.k); });
    return exp(at.z) * small_shape_upper(at.k, slope - variable<T>(u, 0), 0.0, at.z);
  }
  // The even part of DLMF 8.9.2.
  const auto level = [](int n, const auto& k, const auto& excess) {
    return Level<std::decay_t<decltype(k)>>{static_cast<double>(n), k - n, excess + (2 * n + 1)};
  };
  return 1 / continued_fraction(at.excess + 1, level, at.k, at.excess);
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

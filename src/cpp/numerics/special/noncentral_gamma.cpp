// The tails of the noncentral gamma distribution (Marcum's functions), over its density.
#include <algorithm>

#include "numerics/constants.hpp"
#include "numerics/special/gamma.hpp"
#include "numerics/special/noncentral_density.hpp"
#include "numerics/special/remainders.hpp"
#include "numerics/special/tails.hpp"

namespace pywb::core::special {
namespace {

// In log(z / max(k + lam, 1)). The upper ratio is then 1 / z to within e^-50.
constexpr double limit_from = 100;

// With no derivatives to carry, the sums are the quicker way up to this size.
constexpr double plain_sums_below = 200;

// The lower tail is used below this v: the mean, or about the median of the first Poisson term where that
// term has much of the mass. The tail is then between 0.14 and 0.66.
double crossover(double k, double lam) { return k + lam < 1 ? -ln2 / k : std::log(k + lam); }

template <class T>
struct Point {
  double v;
  T z, k, lam;
  bool lower;
};

template <class T>
T central_upper_ratio(double v, double k) {
  const double u = k > 1 ? v - std::log(k) : v;
  if constexpr (has_derivatives<T>) {
    return widened<3>(gamma_upper_ratio<Jet<2>>(u, k));
  } else {
    return gamma_upper_ratio<double>(u, k);
  }
}

// Up to a shared factor, the density is the sum of (k + n) e_n, with e_n = (lam z)^n / ((k + 1)_n n!). Each
// tail is a sum of positive terms too, from the recurrence in k of the incomplete gamma function
// (DLMF 8.8.5).
template <class T>
T log_ratio_by_sums(const Point<T>& at) {
  constexpr double tolerance = epsilon / 4;
  constexpr int max_terms = 400;  // Twice what the largest size needs.
  const T w = at.lam * at.z;
  T e = 1, term = at.lower ? T(1) : at.k * central_upper_ratio<T>(at.v, value_of(at.k));
  T tail = term, density = at.k;
  // Near lam = 0 the second derivative is made of terms two places after those that make the value.
  int spare = has_derivatives<T> ? 2 : 0;
  for (int n = 1; n <= max_terms; ++n) {
    const double share = 1.0 / n;
    const T inverse = 1 / (at.k + n), weight = e * (w * share), next = weight * inverse;
    term = at.lower ? term * (at.z * inverse) + next : (term + e) * (at.lam * share);
    e = next;
    tail = tail + term;
    density = density + weight;
    const bool matters =
        value_of(term) > tolerance * value_of(tail) || value_of(weight) > tolerance * value_of(density);
    if (!matters && spare-- == 0) break;
  }
  return log(tail / density);
}

// x - sin x and 1 - cos x for |x| < 2, which do not cancel near 0.
struct Bend {
  double sine, cosine;
};

inline Bend bend_of(double x) {
  constexpr int terms = 11;  // The first that is left out is below 1e-16 of the sum.
  const double square = x * x;
  double sine = 0, cosine = 0, power = square, coefficient = 0.5;
#pragma GCC unroll 11
  for (int n = 1; n <= terms; ++n, power *= square) {
    cosine += coefficient * power;
    coefficient /= 2 * n + 1;
    sine += coefficient * power;
    coefficient /= -(2 * n + 2);
  }
  return {x * sine, cosine};
}

// Inverts the Laplace transform on the circle through its saddle point, by the midpoint rule. With
// h = (k + s) / 2 and rho = z / h, the integrand is W = exp(-s (1 - cos t) - i k (t - sin t)) times h e^(i t)
// for the density, and over rho e^(-i t) - 1 for the upper tail. The rule's error from that pole is known
// exactly and is added, so the same few points serve at the centre and in the far tails.
template <class T>
T log_ratio_by_contour(const Point<T>& at, double size) {
  // In units of 1 / sqrt(s). At the least size the rule's error is e^-39, and so is the pole's share when it
  // is this far away.
  constexpr double spacing = 0.58, pole_matters_within = 6;
  constexpr double negligible_exponent = 37;
  constexpr int max_points = 20;  // 17 reach that exponent at the least size.

  const T k_share = at.k / size, square = k_share * k_share + 4 * (at.lam * (at.z / size) / size);
  const T s = chain(square, size, size / 2, -size / 4), h = 0.5 * at.k + 0.5 * s;
  // rho or its inverse. Only rounding can put it above 1.
  T r = at.lower ? at.z / h : h / at.z;
  r = with_value(r, std::min(value_of(r), 1.0));
  const T gap = 1 - r, gap_squared = gap * gap;

  const double width = 1 / std::sqrt(size), step = spacing * width;
  T tail = 0, density = 0;
  for (int n = 0; n < max_points; ++n) {
    const double t = (n + 0.5) * step;
    const Bend bend = bend_of(t);
    if (size * bend.cosine > negligible_exponent) break;
    const T phase = at.k * bend.sine, magnitude = exp(s * -bend.cosine);
    const double cosine = std::cos(value_of(phase)), sine = std::sin(value_of(phase));
    const T real = magnitude * chain(phase, cosine, -sine, -cosine);
    // The real part of W (e^(i t) - 1).
    const T turn = magnitude * chain(phase, sine, cosine, -sine) * (t - bend.sine) - real * bend.cosine;
    density = density + (real + turn);
    tail = tail + (real * gap + (at.lower ? -(r * turn) : turn)) / (gap_squared + r * (2 * bend.cosine));
  }
  if (-std::log(value_of(r)) < pole_matters_within * width) {
    // rho - 1, and the exponent at the saddle: k log rho - (rho - 1) (h - lam).
    const T excess = at.lower ? -gap : gap / r, log_rho = excess + log1p_minus(excess);
    const T exponent = at.k * log1p_minus(excess) - at.lam * excess * excess;
    const T pole = (pi / step) * exp(-exponent) / (1 + exp(log_rho * ((at.lower ? -2 : 2) * pi / step)));
    tail = tail + (at.lower ? pole : pole / r);
  }
  return log(tail / density / (at.lower ? h : at.z));
}

template <class T>
T noncentral_log_ratio(double v, double k, double lam) {
  const double border = crossover(k, lam);
  const Point<T> at{v, exp(variable<T>(v, 0)), variable<T>(k, 1), variable<T>(lam, 2), v < border};
  if (v > std::max(border, 0.0) + limit_from || value_of(at.z) == infinity) return -variable<T>(v, 0);
  const double size = saddle_size(k, lam, value_of(at.z));
  const bool by_sums = size < (has_derivatives<T> ? saddle_from : plain_sums_below);
  return by_sums ? log_ratio_by_sums(at) : log_ratio_by_contour(at, size);
}

void evaluate_ratio(const double* arguments, int order, SpecialFunction::Derivatives& out) {
  const double v = arguments[0], k = arguments[1], lam = arguments[2];
  if (std::isnan(v) || !(k > 0 && lam >= 0)) return out.fill(not_a_number);
  order == 0 ? store(noncentral_log_ratio<double>(v, k, lam), out)
             : store(noncentral_log_ratio<Jet<3>>(v, k, lam), out);
}

void evaluate_crossover(const double* arguments, int, SpecialFunction::Derivatives& out) {
  out[0] = crossover(arguments[0], arguments[1]);
}

constexpr SpecialFunction ratio_call{evaluate_ratio}, crossover_call{evaluate_crossover};

}  // namespace
}  // namespace pywb::core::special

namespace pywb::core {

Tail noncentral_gamma_tail(Expr v, Expr k, Expr lam) {
  return {call(special::noncentral_log_density, v, k, lam),
          select_less(v, call(special::crossover_call, k, lam), 1, 0), call(special::ratio_call, v, k, lam)};
}

}  // namespace pywb::core

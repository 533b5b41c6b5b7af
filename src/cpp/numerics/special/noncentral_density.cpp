#include "numerics/special/noncentral_density.hpp"

#include "numerics/constants.hpp"
#include "numerics/per_thread.hpp"
#include "numerics/special/stirling.hpp"

namespace pywb::core::special {
namespace {

using Derivatives = SpecialFunction::Derivatives;

// Places in Derivatives and in Jet<3>; l stands for lam.
enum Part { value, by_v, by_k, by_l, by_vv, by_vk, by_vl, by_kk, by_kl, by_ll };

// With w = lam z, G = k 0F1(; k; w) = k + w S, where S is the sum of w^n / ((k + 1)_n (n + 1)!). No
// derivative then divides by w or by k, so they hold at lam = 0 and for tiny k. This holds what depends on k
// alone.
class Series {
 public:
  // The coefficients of one power of w in S, S_k, S_kk, G_w, G_ww and G_wk.
  using Row = std::array<double, 6>;

  double log_m = 0, height = 0;  // With m = k + 1: log m, and k log m - m - log Gamma(m).
  double digamma = 0, trigamma = 0;

  void use(double k) {
    if (k == k_) return;
    const double m = k + 1;
    const Jet<1> peak = log_gamma_peak(m, 2);
    log_m = std::log(m);
    height = peak.part[0] - log_m;
    digamma = log_m - peak.part[1];
    trigamma = 1 / m - peak.part[2];
    k_ = k;
    known_ = 0;
    term_ = 1;
    harmonic_ = squares_ = 0;
  }

  // The first `Count` of the six sums.
  template <std::size_t Count>
  Row sums(double w) {
    constexpr double tolerance = epsilon / 4;
    for (;; extend()) {
      Row sum{};
      double power = 1;
      for (std::size_t n = 0; n < known_; ++n, power *= w) {
#pragma GCC unroll 6
        for (std::size_t i = 0; i < Count; ++i) sum[i] += rows_[n][i] * power;
        if (!(rows_[n][0] * power > tolerance * sum[0])) return sum;
      }
      if (known_ == max_rows) return sum;
    }
  }

 private:
  static constexpr std::size_t rows_at_once = 24;
  static constexpr std::size_t max_rows = 3 * rows_at_once;  // 52 are needed just below `saddle_from`.

  // The derivatives of 1 / (k + 1)_n are itself times -harmonic and harmonic^2 + squares.
  void extend() {
    for (const std::size_t end = known_ + rows_at_once; known_ < end; ++known_) {
      const double next = static_cast<double>(known_ + 1), inverse = 1 / (k_ + next), share = term_ / next;
      rows_[known_] = {share, -share * harmonic_, share * (harmonic_ * harmonic_ + squares_),
                       term_, term_ * inverse,    -term_ * harmonic_};
      term_ = share * inverse;
      harmonic_ += inverse;
      squares_ += inverse * inverse;
    }
  }

  double k_ = 0, term_ = 0, harmonic_ = 0, squares_ = 0;
  std::size_t known_ = 0;
  std::array<Row, max_rows> rows_{};
};

template <bool differentiate>
void by_series(double v, double z, double k, double lam, Series& shape, Derivatives& out) {
  const double w = lam * z;
  shape.use(k);
  [[maybe_unused]] const auto [sum, sum_k, sum_kk, g_w, g_ww, g_wk] = shape.sums<differentiate ? 6 : 1>(w);
  const double g = k + w * sum;
  out[value] = (k * (v - shape.log_m) + ((k + 1) - z)) + shape.height + (std::log(g) - lam);
  if constexpr (differentiate) {
    // Derivatives of log G. They are multiplied by w or z first, as 1 / G can be huge where those are 0.
    const double inverse = 1 / g, w_share = w * inverse, z_share = z * inverse;
    const double in_k = inverse + w_share * sum_k, in_v = w_share * g_w, in_lam = z_share * g_w;
    const double cross = g_wk - g_w * in_k, bend = g_w * (1 - in_v) + w * g_ww;
    out[by_v] = k - z + in_v;
    out[by_k] = v - shape.digamma + in_k;
    out[by_l] = in_lam - 1;
    out[by_vv] = w_share * bend - z;
    out[by_vk] = 1 + w_share * cross;
    out[by_vl] = z_share * bend;
    out[by_kk] = w_share * sum_kk - in_k * in_k - shape.trigamma;
    out[by_kl] = z_share * cross;
    out[by_ll] = z_share * z * g_ww - in_lam * in_lam;
  }
}

// Debye's polynomials (DLMF 10.41.9): U_j(p) is p^j times the sum of debye[j][i] p^(2 i).
constexpr std::size_t debye_terms = 12;
using DebyeTable = std::array<std::array<double, debye_terms>, debye_terms>;

constexpr DebyeTable make_debye() {
  DebyeTable table{};
  table[0][0] = 1;
  for (std::size_t j = 0; j + 1 < debye_terms; ++j) {
    for (std::size_t i = 0; i <= j; ++i) {
      const double power = static_cast<double>(j + 2 * i);
      table[j + 1][i] += table[j][i] * (power / 2 + 1 / (8 * (power + 1)));
      table[j + 1][i + 1] -= table[j][i] * (power / 2 + 5 / (8 * (power + 3)));
    }
  }
  return table;
}

constexpr DebyeTable debye = make_debye();

// The sum of U_j(p) / nu^j at t = 1 / s and q = p^2 = (nu / s)^2, with derivatives in log t and q.
template <bool differentiate>
Jet<2> debye_sum(double t, double q) {
  constexpr double tolerance = 2 * epsilon, derivative_tolerance = 1e-12;
  Jet<2> sum = 1;
  double power = t;
#pragma GCC unroll 12
  for (std::size_t j = 1; j < debye_terms; ++j, power *= t) {
    if (!(debye[j][0] * power > tolerance)) break;  // Each polynomial is largest at q = 0.
    double at = debye[j][j], slope = 0, half_curvature = 0;
    if (differentiate && debye[j][0] * power > derivative_tolerance) {
#pragma GCC unroll 12
      for (std::size_t i = j; i > 0; --i) {
        half_curvature = half_curvature * q + slope;
        slope = slope * q + at;
        at = at * q + debye[j][i - 1];
      }
      const double n = static_cast<double>(j);
      sum.part[1] += n * power * at;
      sum.part[2] += power * slope;
      sum.part[3] += n * n * power * at;
      sum.part[4] += n * power * slope;
      sum.part[5] += 2 * power * half_curvature;
    } else {
#pragma GCC unroll 12
      for (std::size_t i = j; i > 0; --i) at = at * q + debye[j][i - 1];
    }
    sum.part[0] += power * at;
  }
  return sum;
}

// The uniform expansion of the Bessel function of order nu = k - 1 (DLMF 10.41.3), which holds for any order
// once s is large. The exponent is written in rho, which is 1 at the centre, so that z and lam do not cancel.
template <bool differentiate>
void by_saddle(double v, double z, double nu, double lam, double s, Derivatives& out) {
  const double h = 0.5 * nu + 0.5 * s, rho = z / h, t = 1 / s, p = nu * t;
  const double log_rho = rho >= smallest_normal ? std::log(rho) : v - std::log(h);
  const Jet<2> sum = debye_sum<differentiate>(t, p * p);
  const double factor = sum.part[0] * std::sqrt(t * (0.5 / pi));
  // e^v is joined to the factor where it can be, since their logarithms cancel.
  const double front = z * factor >= smallest_normal ? std::log(z * factor) : v + std::log(factor);
  out[value] = (nu * log_rho - (rho - 1) * (h - lam)) + front;
  if constexpr (differentiate) {
    const double z_share = z * t;
    Jet<3> square = 1;  // s^2 over its value.
    square.part[by_l] = square.part[by_vl] = 4 * z_share * t;
    square.part[by_v] = square.part[by_vv] = 4 * (z_share * lam) * t;
    square.part[by_k] = 2 * p * t;
    square.part[by_kk] = 2 * t * t;
    // log t and q, then the chain rule for the logarithm of the factor in those two.
    const Jet<3> log_t = chain(square, 0, -0.5, 0.5);
    Jet<3> q = p * p;
    q.part[by_k] = square.part[by_k];
    q.part[by_kk] = square.part[by_kk];
    q = with_value(q / square, 0);
    const Jet<2> f = chain(sum * (1 / sum.part[0]), 0, 1, -1);
    const Jet<3> rest = chain(log_t, 0, 0.5 + f.part[1], f.part[3]) + chain(q, 0, f.part[2], f.part[5]) +
                        f.part[4] * (log_t * q);
    out[by_v] = (h - z) + 1 + rest.part[by_v];
    out[by_k] = log_rho + rest.part[by_k];
    out[by_l] = (rho - 1) + rest.part[by_l];
    out[by_vv] = z_share * lam - z + rest.part[by_vv];
    out[by_vk] = h * t + rest.part[by_vk];
    out[by_vl] = z_share + rest.part[by_vl];
    out[by_kk] = -t + rest.part[by_kk];
    out[by_kl] = -rho * t + rest.part[by_kl];
    out[by_ll] = -rho * (rho * t) + rest.part[by_ll];
  }
}

void evaluate(const double* arguments, int order, Derivatives& out) {
  const double v = arguments[0], k = arguments[1], lam = arguments[2], z = std::exp(v);
  if (std::isnan(v) || !(k > 0 && lam >= 0)) return out.fill(not_a_number);
  if (z == infinity) {
    out.fill(0);
    out[value] = out[by_v] = out[by_vv] = -infinity;
    return;
  }
  const double s = saddle_size(k - 1, lam, z);
  if (s < saddle_from) {
    Series& series = per_thread<Series>();
    order == 0 ? by_series<false>(v, z, k, lam, series, out) : by_series<true>(v, z, k, lam, series, out);
  } else {
    order == 0 ? by_saddle<false>(v, z, k - 1, lam, s, out) : by_saddle<true>(v, z, k - 1, lam, s, out);
  }
}

}  // namespace

const SpecialFunction noncentral_log_density{evaluate};

}  // namespace pywb::core::special

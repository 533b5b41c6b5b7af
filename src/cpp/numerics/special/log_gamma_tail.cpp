// The logarithm of a gamma variable, standardised so that it is normal at q = 0 (Prentice 1974).
//
// Near there the shape k = 1 / q^2 has no bound, so the tail comes from Temme's uniform expansion
// (DLMF 8.12), written in q. With u = q w and z = w sqrt(2 (e^u - 1 - u) / u^2),
//
//   S = Phi(-z) + q phi(z) (c0(q z) + c1(q z) q^2 + ...)
#include <cmath>
#include <vector>

#include "numerics/constants.hpp"
#include "numerics/special/stirling.hpp"
#include "numerics/special/tails.hpp"

namespace pywb::core {
namespace {

using Series = std::vector<double>;

// Within these bounds on |q| and |u|, so many orders in q^2 and terms in q z are exact to rounding.
constexpr double small_q = 0.1, small_u = 0.6;
constexpr std::size_t orders = 7, terms = 22;

// The power series of each c_k, by the recurrences of DLMF 8.12.9 to 8.12.13.
std::vector<Series> temme_series() {
  constexpr std::size_t length = terms + 2 * orders;
  // m = e^u - 1 as a series in eta = q z, from m m' = eta (1 + m).
  Series m{0, 1};
  for (std::size_t n = 2; n <= length + 1; ++n) {
    double sum = m[n - 1];
    for (std::size_t j = 2; j < n; ++j) sum -= double(j) * m[j] * m[n + 1 - j];
    m.push_back(sum / double(n + 1));
  }
  Series reciprocal{1};  // eta / m
  for (std::size_t n = 1; n <= length; ++n) {
    double sum = 0;
    for (std::size_t j = 1; j <= n; ++j) sum -= m[j + 1] * reciprocal[n - j];
    reciprocal.push_back(sum);
  }
  std::vector<Series> all{Series(reciprocal.begin() + 1, reciprocal.end())};
  while (all.size() < orders) {
    Series next;
    const Series& last = all.back();
    for (std::size_t n = 0; n + 2 < last.size(); ++n)
      next.push_back(double(n + 2) * last[n + 2] - last[1] * all[0][n]);
    all.push_back(std::move(next));
  }
  return all;
}

Tail near_normal_tail(Expr w, Expr q) {
  static const std::vector<Series> c = temme_series();
  Series stretch{1};  // 2 (e^u - 1 - u) / u^2
  while (stretch.size() < terms) stretch.push_back(stretch.back() / double(stretch.size() + 2));
  const Expr z = w * exp(0.5 * log(polynomial(q * w, stretch))), square = q * q, eta = q * z;
  Expr sum = 0;
  for (std::size_t n = terms; n-- > 0;) {
    Series of_orders;
    for (const Series& order : c) of_orders.push_back(order[n]);
    sum = sum * eta + polynomial(square, of_orders);
  }
  const Expr stirling = square * polynomial(square * square, {std::begin(special::stirling_series),
                                                              std::end(special::stirling_series)});
  const Tail normal = normal_tail(z);
  const Expr added = select_less(z, 0, -q, q) * sum;
  return {normal.log_density - stirling, normal.is_lower,
          normal.log_ratio + log1p(added * exp(-normal.log_ratio)) + stirling};
}

}  // namespace

Tail log_gamma_tail(Expr w, Expr q) {
  // Below this q, an age would have to be 1e13 spreads from the middle for the gamma's own tail to be used.
  constexpr double least_q = 1e-14;
  // Where that tail is not used, it is given a point that costs little.
  constexpr double idle_u = 5;
  const Expr u = q * w, size = max(abs(q), least_q), log_size = log(size);
  const Expr distance = max(frozen(abs(q)) / small_q, frozen(abs(u)) / small_u);
  const auto choose = [&](Expr near, Expr far) { return guard_less(distance, 1, near, far); };
  const Tail near = near_normal_tail(choose(w, 0), q);
  const Tail far = gamma_tail(choose(idle_u, u) - 2 * log_size, 1 / (size * size));
  return {choose(near.log_density, far.log_density + log_size),
          choose(near.is_lower, select_less(q, 0, 1 - far.is_lower, far.is_lower)),
          choose(near.log_ratio, far.log_ratio - log_size)};
}

}  // namespace pywb::core

// Terms near the start, and near a last count, are added one by one. The rest is an integral by Gauss's rule
// on panels that widen, corrected at both ends by Euler and Maclaurin's formula in central differences. A
// thread keeps the running totals for the last parameters, so a point costs one part of a panel.
#include "models/discrete/hazard_sums.hpp"

#include <algorithm>

#include "numerics/per_thread.hpp"
#include "numerics/scalar.hpp"
#include "numerics/special/last_value.hpp"

namespace pywb::core {
namespace {

// The differences are good to 1e-14 this many terms from a singularity, and where b / j is below the second.
constexpr double clearance = 64, gentle = 1.0 / 12;
// The multiples of g(e + k + 1/2) - g(e - k - 1/2) that turn an integral up to e into a sum.
constexpr double d1 = -1.0 / 24, d3 = 17.0 / 5760, d5 = -367.0 / 967680, d7 = 27859.0 / 464486400;
constexpr double corrections[] = {d1 - 3 * d3 + 10 * d5 - 35 * d7, d3 - 5 * d5 + 21 * d7, d5 - 7 * d7, d7};
// Gauss and Legendre's rule of eight points.
constexpr double gauss_nodes[] = {0.1834346424956498, 0.5255324099163290, 0.7966664774136267,
                                  0.9602898564975363};
constexpr double gauss_weights[] = {0.3626837833783620, 0.3137066458778873, 0.2223810344533745,
                                    0.1012285362903763};

// A value, and its derivatives in a, b, aa, ab and bb.
using Sums = std::array<double, 6>;

// x counts as 1 within the rounding of its logarithm, so that alpha = 0.1 and beta = 2 end at 10.
bool is_certain(double a, double b, double j) { return a + b * std::log(j) >= -4 * epsilon * std::abs(a); }

template <bool complement>
class Totals {
 public:
  Totals() = default;
  Totals(double a, double b)
      : a_(a),
        b_(b),
        end_(complement ? first_certain(a, b) : infinity),
        head_(std::ceil(std::max(clearance, std::abs(b) / gentle))),
        tail_(std::max(head_, end_ - clearance)) {}

  void add(Sums& sums, double weight, double j) const {
    const double log_j = std::log(j), u = a_ + b_ * log_j, x = std::exp(u);
    const double gap = !complement ? 1
                       : x < 0.5   ? 1 - x
                                   : -std::expm1(u),
                 first = weight * x / gap, second = first / gap;
    sums[0] += weight * (!complement ? x : x < 0.5 ? -std::log1p(-x) : -std::log(gap));
    sums[1] += first;
    sums[2] += first * log_j;
    sums[3] += second;
    sums[4] += second * log_j;
    sums[5] += second * log_j * log_j;
  }

  bool is_smooth(double n) const { return n > head_ && n < tail_; }
  double end() const { return end_; }

  // n is whole unless it `is_smooth`.
  Sums up_to(double n) const {
    if (n <= head_) return one_by_one(early_, {}, 0, n);
    if (n < tail_) return by_integral(n);
    return one_by_one(late_, late_.empty() ? by_integral(tail_) : late_[0], tail_, n);
  }

 private:
  Sums one_by_one(std::vector<Sums>& kept, const Sums& start, double from, double n) const {
    if (kept.empty()) kept.push_back(start);
    while (double(kept.size()) <= n - from && kept.back()[0] < infinity) {
      kept.push_back(Sums(kept.back()));
      add(kept.back(), 1, from + double(kept.size() - 1));
    }
    return kept[std::size_t(std::min(n - from, double(kept.size() - 1)))];
  }

  void add_integral(Sums& sums, double from, double to) const {
    const double half = (to - from) / 2;
    for (std::size_t k = 0; k < 8; ++k)
      add(sums, half * gauss_weights[k / 2], from + half * (1 + (k % 2 ? 1 : -1) * gauss_nodes[k / 2]));
  }

  void add_correction(Sums& sums, double sign, double edge) const {
    // Far out only the first matters.
    const bool far = edge > 4096 * std::max(std::abs(b_), 1.0) && end_ - edge > 4096;
    for (std::size_t k = 0; k < (far ? 1 : 4); ++k) {
      for (double side : {-1, 1})
        add(sums, side * sign * (far ? d1 : corrections[k]), edge + side * (double(k) + 0.5));
    }
  }

  Sums by_integral(double n) const {
    if (edges_.empty()) {
      edges_.push_back(head_ + 0.5);
      totals_.push_back(one_by_one(early_, {}, 0, head_));
      if (totals_[0][0] < infinity) add_correction(totals_[0], -1, edges_[0]);
    }
    while (edges_.back() < n + 0.5 && totals_.back()[0] < infinity) {
      const double from = edges_.back(),
                   to = std::min(from + std::min({from / 2, 2 * from / std::abs(b_), (end_ - 1 - from) / 3}),
                                 largest);
      if (!(to > from)) return {infinity};  // The end is nearer than doubles can tell.
      edges_.push_back(to);
      totals_.push_back(Sums(totals_.back()));
      add_integral(totals_.back(), from, to);
    }
    const auto k = std::size_t(std::upper_bound(edges_.begin(), edges_.end(), n + 0.5) - edges_.begin()) - 1;
    Sums sums = totals_[k];
    if (sums[0] < infinity) {
      add_integral(sums, edges_[k], n + 0.5);
      add_correction(sums, 1, n + 0.5);
    }
    return sums[0] < infinity ? sums : Sums{infinity};
  }

  double a_ = 0, b_ = 0, end_ = 0, head_ = 0, tail_ = 0;
  mutable std::vector<Sums> early_, late_, totals_;
  mutable std::vector<double> edges_;
};

template <bool complement>
void evaluate(const double* arguments, int, SpecialFunction::Derivatives& out) {
  const double n = arguments[0], a = arguments[1], b = arguments[2];
  out = {};
  if (!(n > 0) || !std::isfinite(a + b)) {
    out[0] = n <= 0 ? 0 : not_a_number;
    return;
  }
  auto& last = per_thread<special::LastValue<Totals<complement>>>();
  const Totals<complement>& totals = last.get(a, b, [&] { return Totals<complement>(a, b); });
  if (n > totals.end() - 1 || n >= totals.end()) {
    out[0] = infinity;
    return;
  }
  const bool smooth = totals.is_smooth(n);
  const double whole = std::floor(n), next = smooth ? n + 0.5 : std::min(whole + 1, totals.end() - 1);
  Sums sums = totals.up_to(smooth ? n : whole), slope{};
  if (!smooth && n > whole) totals.add(sums, n - whole, next);
  totals.add(slope, 1, next);
  out = {sums[0],  slope[0], sums[1], sums[2], smooth ? slope[1] * b / next : 0,
         slope[1], slope[2], sums[3], sums[4], sums[5]};
}

constexpr SpecialFunction powers{evaluate<false>}, log_complements{evaluate<true>};

}  // namespace

Expr sum_of_powers(Expr n, Expr a, Expr b) { return call(powers, n, a, b); }
Expr sum_of_log_complements(Expr n, Expr a, Expr b) { return call(log_complements, n, a, b); }

double first_certain(double a, double b) {
  if (a >= 0 || b <= 0) return a >= 0 ? 1 : infinity;
  const double j = std::ceil(std::exp(-a / b));
  return j > 1 && is_certain(a, b, j - 1) ? j - 1 : is_certain(a, b, j) ? j : j + 1;
}

}  // namespace pywb::core

#include "inference/pooling/weibull_summary.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <utility>

#include "numerics/scalar.hpp"
#include "numerics/simd/dispatch.hpp"
#include "numerics/text.hpp"
#include "pywb/errors.hpp"

namespace pywb::core {
namespace {

// With few failures the series covers shapes from about 0.02 to 150. Beyond its ends it goes on straight.
constexpr double usual_log_shape = 0.5, widest = 4.5;
constexpr double enough_failures = 8;

// The sum of the weights times the ages to some power, and of that times the first two powers of the log age.
class Powers {
 public:
  void add(double log_age, double weight) {
    logs_.push_back(log_age);
    weights_.push_back(weight);
  }

  double sum(double shape) {
    raise(shape);
    double found = 0;
    const double* const column = powers_.data();
    simd::kernels().cross_products(weights_.data(), &column, 1, logs_.size(), &found);
    return found;
  }

  // The mean and the variance of the log age, under those terms as weights.
  std::pair<double, double> moments(double shape) {
    raise(shape);
    double sums[3] = {};
    for (std::size_t i = 0; i < logs_.size(); ++i) {
      const double term = weights_[i] * powers_[i];
      sums[0] += term;
      sums[1] += term * logs_[i];
      sums[2] += term * logs_[i] * logs_[i];
    }
    return {sums[1] / sums[0], sums[2] / sums[0] - std::pow(sums[1] / sums[0], 2)};
  }

 private:
  void raise(double shape) {
    powers_.assign(logs_.size(), 0);
    simd::kernels().add_multiple(shape, logs_.data(), logs_.size(), powers_.data());
    simd::kernels().exp(powers_.data(), powers_.size(), powers_.data());
  }

  Vector logs_, weights_, powers_;
};

// A few of Newton's steps on the profile likelihood of exact failures.
double rough_maximum(Powers& powers, double mean_log_failure) {
  double log_shape = usual_log_shape;
  for (int step = 0; step < 8; ++step) {
    const double b = std::exp(log_shape);
    const auto [mean, variance] = powers.moments(b);
    const double change = (1 + b * (mean_log_failure - mean)) / std::max(1 + b * b * variance, 0.2);
    if (!std::isfinite(change)) break;
    log_shape += std::clamp(change, -1.0, 1.0);
    if (std::abs(change) < 0.02) break;
  }
  return log_shape;
}

}  // namespace

WeibullSummary::WeibullSummary(const LifeData& data, const std::size_t* rows, std::size_t count) {
  double oldest = 0;
  for (std::size_t k = 0; k < count; ++k) {
    const Row row = data[rows[k]];
    if (!(row.upper > 0) || (!row.failed() && row.lower < 0))
      throw DataError(k, "the age is " +
                             exact_text(std::min(row.upper, row.failed() ? infinity : row.lower)) +
                             ", but a Weibull life must be positive.");
    if (row.count > 0) oldest = std::max({oldest, row.lower, row.failed() ? row.upper : 0});
  }
  log_oldest_ = oldest > 0 ? std::log(oldest) : 0;
  const auto log_of = [&](double age) { return age > 0 ? std::log(age) - log_oldest_ : -infinity; };
  Powers powers;
  std::map<std::pair<double, double>, double> windows;
  for (std::size_t k = 0; k < count; ++k) {
    const Row row = data[rows[k]];
    if (!(row.count > 0)) continue;
    const double entry = std::max(row.entry, 0.0), from = std::max(row.lower, entry), log_from = log_of(from);
    if (from > entry) powers.add(log_from, row.count);
    if (from > entry && entry > 0) powers.add(log_of(entry), -row.count);
    if (row.failed()) failures_ += row.count;
    if (row.exact()) {
      exact_ += row.count;
      log_sum_ += row.count * log_from;
    } else if (const double to = std::min(row.upper, row.cutoff); to < infinity) {
      windows[{log_from, log_of(to)}] += row.count;
    }
    if (row.cutoff < infinity) windows[{log_of(entry), log_of(row.cutoff)}] -= row.count;
  }
  for (const auto& [ends, units] : windows) windows_.push_back({ends.first, ends.second, units});
  const bool is_narrow = exact_ >= enough_failures && windows_.empty();
  centre_ = is_narrow ? rough_maximum(powers, log_sum_ / exact_) : usual_log_shape;
  half_width_ = is_narrow ? std::min(widest, 1 + 10 / std::sqrt(exact_)) : widest;
  static const Vector cosines = [] {
    Vector all;
    for (std::size_t k = 0; k < terms * terms; ++k)
      all.push_back(std::cos(pi * double(k / terms) * (double(k % terms) + 0.5) / terms));
    return all;
  }();
  std::array<double, terms> values;
  for (std::size_t j = 0; j < terms; ++j)
    values[j] =
        std::log(std::max(powers.sum(std::exp(centre_ + half_width_ * cosines[terms + j])), smallest_normal));
  for (std::size_t k = 0; k < terms; ++k)
    series_[k] =
        std::inner_product(values.begin(), values.end(), &cosines[k * terms], 0.0) * (k ? 2 : 1) / terms;
}

void WeibullSummary::write(Vector& numbers) const {
  numbers.insert(numbers.end(),
                 {failures_, exact_, log_sum_, log_oldest_, centre_, half_width_, double(windows_.size())});
  numbers.insert(numbers.end(), series_.begin(), series_.end());
  for (const auto& window : windows_) numbers.insert(numbers.end(), window.begin(), window.end());
}

WeibullSummary::WeibullSummary(const double*& next, const double* end) {
  const auto read = [&] {
    if (next == end) throw std::invalid_argument("the summary of a group is cut short.");
    return *next++;
  };
  for (double* field : {&failures_, &exact_, &log_sum_, &log_oldest_, &centre_, &half_width_})
    *field = read();
  const double count = read();
  for (double& term : series_) term = read();
  while (double(windows_.size()) < count) windows_.push_back({read(), read(), read()});
}

double WeibullSummary::rough_error() const {
  return half_width_ < widest || centre_ != usual_log_shape ? 1 / std::sqrt(exact_) : infinity;
}

double WeibullSummary::log_exposure(double log_shape) const {
  const double place = (log_shape - centre_) / half_width_, x = std::clamp(place, -1.0, 1.0);
  double later = 0, last = 0;
  for (std::size_t k = terms; k-- > 1;) later = std::exchange(last, series_[k] + 2 * x * last - later);
  double value = series_[0] + x * last - later;
  // Far out it is nearly straight in the shape itself.
  if (x != place) {
    double slope = 0;
    for (std::size_t k = 1; k < terms; ++k) slope += series_[k] * double(k * k) * (x > 0 || k % 2 ? 1 : -1);
    value += slope / half_width_ * std::expm1(half_width_ * (place - x));
  }
  return value;
}

void WeibullSummary::slice(double log_shape, Slice& out) const {
  const double b = std::exp(log_shape);
  out.constant_ = exact_ * log_shape + b * log_sum_;
  out.exact_ = exact_;
  out.exposure_ = std::exp(log_exposure(log_shape));
  out.windows_.clear();
  for (const auto& [from, to, units] : windows_)
    out.windows_.emplace_back(std::exp(b * to) * -std::expm1(b * (from - to)), units);
}

WeibullSummary::Slice::Terms WeibullSummary::Slice::at(double level) const {
  // A window that is this far out is certain.
  constexpr double certain = 50;
  const double factor = std::exp(level), expected = factor * exposure_;
  Terms found{constant_ + exact_ * level - expected, exact_ - expected, expected};
  for (const auto& [rise, units] : windows_) {
    const double x = std::max(factor * rise, smallest_normal);
    if (x > certain) continue;
    const double slope = x / std::expm1(x);
    found.value += units * log1mexp(x);
    found.slope += units * slope;
    found.curvature += units * slope * (x + slope - 1);
  }
  return found;
}

}  // namespace pywb::core

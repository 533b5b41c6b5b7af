#include "inference/growth_periods.hpp"

#include <algorithm>

#include "numerics/minimum.hpp"
#include "numerics/roots.hpp"
#include "numerics/scalar.hpp"
#include "numerics/text.hpp"
#include "pywb/errors.hpp"

namespace pywb::core {
namespace {

// The logarithms of the shape, and of a limit over its estimate, are sought within this of 0.
constexpr double widest = 25;
constexpr double least_expected = 5;

// The logarithm of a limit over the estimate. `fall` is that of the profile log-likelihood at such a
// logarithm.
double log_limit(const std::function<double(double)>& fall, double probability) {
  const double deviate = -normal_deviate(probability);
  const auto root = [&](double x) { return std::copysign(std::sqrt(2 * std::max(fall(x), 0.0)), x); };
  const double far = std::copysign(widest, deviate);
  if (!(std::abs(root(far)) > std::abs(deviate))) return std::copysign(infinity, deviate);
  double found = 0;
  solve_rising(
      [&](const double* x, std::size_t, double* value, double* slope) {
        check_interrupt();
        *value = root(*x);
        *slope = 0;
      },
      -widest, widest, &deviate, 1, &found, false);
  return found;
}

}  // namespace

CountedGrowth::CountedGrowth(Vector ends, Vector counts)
    : ends_(std::move(ends)), counts_(std::move(counts)) {
  for (std::size_t i = 0; i < ends_.size(); ++i) {
    if (!(ends_[i] > (i ? ends_[i - 1] : 0) && ends_[i] < infinity)) {
      throw DataError(i, "time is " + exact_text(ends_[i]) +
                             ", but the ends of the periods must be positive, finite and rising. Give the "
                             "total time on test at the end of each.");
    }
    if (!(counts_.at(i) >= 0 && counts_[i] < infinity && counts_[i] == std::floor(counts_[i])))
      throw DataError(i,
                      "count is " + exact_text(counts_[i]) + ", but it must be a whole number of failures.");
    failures_ += counts_[i];
  }
  if (failures_ == 0) throw NoMaximumError("there are no failures, so no growth can be estimated.");
  if (counts_.front() == failures_ || counts_.back() == failures_)
    throw NoMaximumError(
        "all the failures are in the first period or all in the last, so the shape has no estimate.");
  const auto falling = [&](double log_shape) { return -of_shares(log_shape); };
  const double near = minimum_between(falling, -widest, widest).x;
  shape_ = std::exp(minimum_between(falling, near - 0.1, near + 0.1).x);
}

double CountedGrowth::log_share(std::size_t period, double shape) const {
  const double by_end = shape * log_ratio(ends_[period], end());
  return period == 0 ? by_end : by_end + log1mexp(shape * log_ratio(ends_[period], ends_[period - 1]));
}

// The log-likelihood of how the failures fell among the periods, given their total.
double CountedGrowth::of_shares(double log_shape) const {
  double sum = 0;
  for (std::size_t i = 0; i < ends_.size(); ++i)
    sum += counts_[i] > 0 ? counts_[i] * log_share(i, std::exp(log_shape)) : 0;
  return sum;
}

double CountedGrowth::rate() const { return times_exp(failures_, -shape_ * std::log(end())); }

double CountedGrowth::loglik() const {
  double sum = of_shares(std::log(shape_)) + failures_ * (std::log(failures_) - 1);
  for (double count : counts_) sum -= log_gamma(count + 1);
  return sum;
}

double CountedGrowth::shape_limit(double probability) const {
  const double centre = std::log(shape_), top = of_shares(centre);
  return shape_ * std::exp(log_limit([&](double x) { return top - of_shares(centre + x); }, probability));
}

// At a given MTBF, the failures expected in all are inversely proportional to the shape.
double CountedGrowth::mtbf_limit(double probability) const {
  const double centre = std::log(shape_), top = of_shares(centre);
  const auto fall = [&](double x) {
    const auto at_shape = [&](double y) {
      return top - of_shares(centre + y) + failures_ * (std::expm1(-x - y) + x + y);
    };
    return x == 0 ? 0 : minimum_between(at_shape, std::min(-x, 0.0), std::max(-x, 0.0)).value;
  };
  return mtbf() * std::exp(log_limit(fall, probability));
}

TestResult CountedGrowth::test_of_fit() const {
  std::vector<std::pair<double, double>> cells;  // Seen and expected.
  for (std::size_t i = 0; i < ends_.size(); ++i) {
    if (cells.empty() || cells.back().second >= least_expected) cells.emplace_back();
    cells.back().first += counts_[i];
    cells.back().second += failures_ * std::exp(log_share(i, shape_));
  }
  if (const auto last = cells.back(); cells.size() > 1 && last.second < least_expected) {
    cells.pop_back();
    cells.back() = {cells.back().first + last.first, cells.back().second + last.second};
  }
  if (cells.size() < 3)
    throw NoMaximumError("a test of fit needs three groups of periods that each expect five failures.");
  double statistic = 0;
  for (const auto& [seen, expected] : cells) statistic += (seen - expected) * (seen - expected) / expected;
  return {"Pearson's chi-squared", statistic, chi_squared_tail(statistic, double(cells.size() - 2))};
}

GrowthTest::Line CountedGrowth::duane() const {
  Vector times, failures;
  double so_far = 0;
  for (std::size_t i = 0; i < ends_.size(); ++i) {
    if ((so_far += counts_[i]) == 0) continue;
    times.push_back(ends_[i]);
    failures.push_back(so_far);
  }
  return duane_line(times, [&](std::size_t i) { return failures[i]; });
}

double GrowthPlan::mtbf_at(double t) const {
  return t <= initial_time ? initial_mtbf
                           : initial_mtbf * std::pow(t / initial_time, growth_rate) / (1 - growth_rate);
}

double GrowthPlan::failures_by(double t) const {
  return t <= initial_time ? t / initial_mtbf
                           : initial_time / initial_mtbf * std::pow(t / initial_time, 1 - growth_rate);
}

}  // namespace pywb::core

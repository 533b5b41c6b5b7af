#include "inference/growth.hpp"

#include <atomic>

#include "models/families/families.hpp"
#include "models/model.hpp"
#include "numerics/random.hpp"
#include "numerics/roots.hpp"
#include "numerics/scalar.hpp"
#include "numerics/text.hpp"
#include "pywb/errors.hpp"

namespace pywb::core {
namespace {

// The statistic's distribution has reached its limit long before a test has this many failures.
constexpr std::size_t most_simulated = 1000;
// A term this far below the greatest changes no sum.
constexpr double negligible = 1e-18;
// A limit for the MTBF is sought within e^this of the estimate.
constexpr double widest = 80;

// `depths` has log(end / t), falling.
double cramer_von_mises(const Vector& depths) {
  const double count = double(depths.size());
  double total = 0, sum = 1 / (12 * count);
  for (double depth : depths) total += depth;
  for (std::size_t i = 0; i < depths.size(); ++i)
    sum += std::pow(std::exp(-(count - 1) / total * depths[i]) - (double(i) + 0.5) / count, 2);
  return sum;
}

}  // namespace

GrowthTest::GrowthTest(Vector times, double end)
    : times_(std::move(times)), end_(end), by_failure_(std::isnan(end)) {
  if (times_.empty()) throw NoMaximumError("there are no failures, so no growth can be estimated.");
  for (std::size_t i = 0; i < times_.size(); ++i) {
    const auto refusal = [&](const std::string& cause) {
      return DataError(i, "time is " + exact_text(times_[i]) + cause);
    };
    if (!(times_[i] > 0 && times_[i] < infinity))
      throw refusal(", but a time on test must be positive and finite.");
    if (i > 0 && times_[i] < times_[i - 1]) {
      throw refusal(
          ", less than the one before. Give the total time on test at each failure, in order: "
          "if these are times between failures, add them up.");
    }
    if (times_[i] > end) throw refusal(", after the end of the test at " + exact_text(end) + ".");
  }
  if (end == infinity) throw DataError("end is inf, but it must be the total time on test.");
  if (by_failure_) end_ = times_.back();
  CompensatedSum sum;
  for (double depth : depths()) sum.add(depth);
  depth_ = sum.value();
  if (depth_ == 0)
    throw NoMaximumError("no failure came before the end of the test, so the shape has no estimate.");
}

Vector GrowthTest::depths() const {
  Vector all(free());
  for (std::size_t i = 0; i < all.size(); ++i) all[i] = log_ratio(end_, times_[i]);
  return all;
}

double GrowthTest::unbiased_shape() const { return free() > 1 ? double(free() - 1) / depth_ : not_a_number; }
double GrowthTest::rate() const { return times_exp(failures(), -shape() * std::log(end_)); }
double GrowthTest::loglik() const { return failures() * (-std::log(mtbf()) - 2) + depth_; }

// The true shape times the depth is Gamma(free).
double GrowthTest::shape_limit(double probability) const {
  return Model(gamma_family(), {double(free()), 1})(Function::ppf, probability) / depth_;
}

// For a test that ends at a set time, the number of failures given the depth is k >= 1 with a chance
// proportional to x^k / (k! (k - 1)!), where x = depth * end / MTBF (Crow 1982).
double GrowthTest::chance_of_fewer(double mtbf, bool or_equal) const {
  const double x = depth_ * (end_ / mtbf), n = failures() + (or_equal ? 0 : -1),
               mode = std::max(std::round(std::sqrt(x)), 1.0);
  if (mode > 4 * n + 200) return 0;
  double fewer = 0, total = 0;
  for (double k = mode, term = 1; term > negligible; term *= x / (k * (k + 1)), ++k) {
    total += term;
    fewer += k <= n ? term : 0;
  }
  for (double k = mode - 1, term = mode * k / x; k >= 1 && term > negligible; term *= k * (k - 1) / x, --k) {
    total += term;
    fewer += k <= n ? term : 0;
  }
  return fewer / total;
}

// For one that ends at a failure, the true MTBF over its estimate is n^2 / (Gamma(n - 1) Gamma(n)).
double GrowthTest::chance_of_lower_ratio(double ratio) const {
  const double n = failures();
  const Model gamma(gamma_family(), {n, 1}), other(gamma_family(), {n - 1, 1});
  // The trapezium rule in the logarithm of one factor converges faster than any power of the step.
  const double step = 0.15 / std::sqrt(n);
  double sum = 0;
  for (double direction : {-1, 1}) {
    for (double k = direction > 0 ? 0 : -1, weight = 1; weight > negligible; k += direction) {
      const double g = n * std::exp(k * step);
      weight = gamma(Function::pdf, g) * g * step;
      sum += weight * other(Function::sf, n * n / (ratio * g));
    }
  }
  return sum;
}

double GrowthTest::mtbf_limit(double probability) const {
  if (probability == 0 || probability == 1) return probability == 0 ? 0 : infinity;
  const bool lower = probability < 0.5;
  // With one failure, as many or more is certain at any MTBF.
  if (!by_failure_ && !lower && times_.size() == 1) return infinity;
  const RisingFunction chance = [&](const double* x, std::size_t n, double* value, double* slope) {
    for (std::size_t i = 0; i < n; ++i) {
      check_interrupt();
      const double ratio = std::exp(x[i]);
      value[i] = by_failure_ ? chance_of_lower_ratio(ratio) : chance_of_fewer(mtbf() * ratio, lower);
      slope[i] = 0;
    }
  };
  double log_ratio = 0;
  solve_rising(chance, -widest, widest, &probability, 1, &log_ratio, false);
  return mtbf() * std::exp(log_ratio);
}

double GrowthTest::discrepancy() const {
  if (free() < 2)
    throw NoMaximumError("a test of fit needs at least two failures before the end of the test.");
  return cramer_von_mises(depths());
}

// Whatever the parameters, the depths are ordered exponential draws, and their scale does not matter.
std::size_t GrowthTest::exceedances(std::size_t replicates, std::uint64_t seed, int workers) const {
  const double seen = discrepancy();
  std::atomic<std::size_t> count{0};
  parallel_for(replicates, workers, 500, [&](std::size_t replicate) {
    Random random(seed, replicate);
    Vector drawn(std::min(free(), most_simulated));
    double depth = 0;
    for (std::size_t i = drawn.size(); i > 0; --i) drawn[i - 1] = depth += random.exponential() / double(i);
    count += cramer_von_mises(drawn) >= seen;
  });
  return count;
}

GrowthTest::Line GrowthTest::duane() const {
  return duane_line(times_, [](std::size_t i) { return double(i + 1); });
}

GrowthTest::Line duane_line(const Vector& times, const std::function<double(std::size_t)>& failures) {
  if (times.front() == times.back())
    throw NoMaximumError("Duane's line needs failures at two different times.");
  double mean_x = 0, mean_y = 0, xx = 0, xy = 0, yy = 0;
  for (std::size_t i = 0; i < times.size(); ++i) {
    check_interrupt_at(i);
    const double count = double(i + 1), x = std::log(times[i]), y = x - std::log(failures(i)),
                 dx = x - mean_x, dy = y - mean_y;
    mean_x += dx / count;
    mean_y += dy / count;
    xx += dx * (x - mean_x);
    xy += dx * (y - mean_y);
    yy += dy * (y - mean_y);
  }
  return {xy / xx, mean_y - xy / xx * mean_x, yy > 0 ? xy * xy / (xx * yy) : 1};
}

}  // namespace pywb::core

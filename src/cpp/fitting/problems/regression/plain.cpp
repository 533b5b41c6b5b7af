// A row's standardised residual is z = c[0] * log t + c[1] + the sum of c[2 + k] * x[k], where c[0] is the
// Weibull's shape or 1 / sigma. The log-likelihood is concave in c, so Newton's method finds its one maximum,
// and the whole information is one weighted product of the columns with themselves.
#include "fitting/problems/regression/plain.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "data/column_memory.hpp"
#include "fitting/block_sums.hpp"
#include "fitting/conclude.hpp"
#include "fitting/problems/regression/starts.hpp"
#include "models/families/families.hpp"
#include "models/families/weibull.hpp"
#include "numerics/recycled.hpp"
#include "numerics/simd/dispatch.hpp"

namespace pywb::core {
namespace {

using simd::Noise;

constexpr int most_passes = 40;
// The last step is taken too. It is so short that the information before it serves for the point after it.
constexpr double tolerance = 1e-10;
// Among the failures, each column must keep this much of its sum of squares for each row of the data, once
// those before it are taken out. That is a thousand times what `require_contrast` asks.
constexpr double least_share = 1e-6;
// Outside these, the general search decides whether there is a maximum.
constexpr double least_shape = 0.05, greatest_shape = 200, greatest_slope = 30;
// So many rows of every column stay in the cache while all their products are taken.
constexpr std::size_t cached_rows = 256;

// A large fit starts from the fit to one such run of rows in this many, if that leaves so many rows for each
// coefficient.
constexpr std::size_t thinning = 16, thinned_rows_for_each = 100;
constexpr double thinned_tolerance = 0.03;

constexpr std::array<double, cached_rows> ones = [] {
  std::array<double, cached_rows> column{};
  for (double& cell : column) cell = 1;
  return column;
}();

struct Memory {
  Vector sums, point, step, logs;
  Matrix information;
  Ldlt factors;
};

class PlainRegression {
 public:
  PlainRegression(const PlainRows& rows, const Design& design, Noise noise, double reference, int workers)
      : rows_(rows), design_(design), noise_(noise), workers_(workers), width_(2 + design.size()) {
    // A thread keeps only the memory of small fits.
    if (rows.size > chunk_rows) long_logs_ = column_for(rows.size);
    Vector& logs = rows.size > chunk_rows ? long_logs_ : memory_->logs;
    logs.resize(rows.size);
    kernels_.log_ratio(rows.time, reference, rows.size, logs.data());
    logs_ = logs.data();
  }

  bool fit(double units) {
    const bool is_large = rows_.size >= thinning * std::max(thinned_rows_for_each * width_, 8 * cached_rows);
    stride_ = thinning;
    const bool has_start = is_large && start(units) && climb(thinned_tolerance);
    stride_ = 1;
    if (has_start) {
      double sums[3] = {};
      kernels_.failure_sums(logs_, rows_.failed, rows_.count, rows_.size, sums);
      failures_ = sums[0];
      failed_logs_ = sums[1];
      if (climb(tolerance)) return true;
    }
    return start(units) && climb(tolerance);
  }

  // False if the failures alone could not fix the coefficients.
  bool start(double units) {
    auto& [sums, c, step, logs, information, factors] = *memory_;
    sum_rows([&](const simd::PredictedRows& part, double*, double* weight, double*) {
      kernels_.failure_weights(part.failed, part.weight, part.size, weight);
    });
    // The column of ones is the second, so its row has the failures' count and their sum of log t.
    failures_ = information(1, 1);
    failed_logs_ = information(1, 0);
    if (!factors.factor(information, 0, least_share * std::max(units, double(rows_.size)))) return false;
    // The first column of the inverse is the regression of log t on the rest, over its residual sum of
    // squares.
    c.assign(width_, 0);
    c[0] = 1;
    factors.solve(c.data());
    const bool is_normal = noise_ == Noise::normal;
    const double factor = (is_normal ? 1 : log_weibull_deviation) * std::sqrt(failures_ / c[0]);
    for (double& coefficient : c) coefficient *= factor;
    c[1] += (is_normal ? 0.5 : 1) * std::log(failures_ * double(stride_) / units) +
            (is_normal ? 0 : log_weibull_mean);
    return true;
  }

  bool climb(double shortest) {
    auto& [sums, c, step, logs, information, factors] = *memory_;
    double last = -infinity;
    step.assign(width_, 0);
    for (int pass = 0; pass < most_passes; ++pass) {
      sum_rows([&](const simd::PredictedRows& part, double* slope, double* curvature, double* out) {
        out[0] += kernels_.predicted_terms(noise_, part, memory_->point.data(), slope, curvature);
        kernels_.cross_products(slope, part.columns, width_, part.size, out + 1);
      });
      value_ = sums[0] + failures_ * std::log(memory_->point[0]);
      if (!(value_ >= last - 1e-12 * std::abs(last)) || !std::isfinite(value_)) {
        for (std::size_t k = 0; k < width_; ++k) {
          step[k] /= 2;
          c[k] -= step[k];
        }
        continue;
      }
      last = value_;
      std::copy_n(&sums[1], width_, step.begin());
      step[0] += failures_ / c[0];
      information(0, 0) += failures_ / (c[0] * c[0]);
      if (!factors.factor(information)) return false;
      factors.solve(step.data());
      double longest = 0;
      for (std::size_t k = 0; k < width_; ++k) {
        c[k] += step[k];
        longest = std::max(longest, std::abs(step[k]) / (k == 0 ? c[0] : 1 + std::abs(c[k])));
      }
      if (c[0] > 0 && longest < shortest) return c[0] > least_shape && c[0] < greatest_shape;
    }
    return false;
  }

  std::optional<Fit> result(const FamilyPtr& parameters, double reference, double units) const {
    const Vector& c = memory_->point;
    const bool is_normal = noise_ == Noise::normal;
    const std::size_t shape = is_normal ? 1 : 0, intercept = 1 - shape;
    Vector values(width_), unit(width_, 1);
    Matrix jacobian(width_);
    values[shape] = is_normal ? 1 / c[0] : c[0];
    jacobian(shape, 0) = is_normal ? -1 / (c[0] * c[0]) : 1;
    values[intercept] = -c[1] / c[0];
    jacobian(intercept, 1) = -1 / c[0];
    for (std::size_t k = 2; k < width_; ++k) {
      const StressColumn& column = design_[k - 2];
      const double slope = -c[k] / c[0], offset = column.centre / column.spread;
      if (!(std::abs(slope) < greatest_slope)) return {};
      unit[k] = 1 / column.spread;
      values[k] = slope / column.spread;
      jacobian(k, 0) = -slope / c[0];
      jacobian(k, k) = -1 / c[0];
      values[intercept] -= slope * offset;
      jacobian(intercept, k) = offset / c[0];
    }
    jacobian(intercept, 0) = -values[intercept] / c[0];
    values[intercept] += std::log(reference);
    if (!std::all_of(values.begin(), values.end(), [](double value) { return std::isfinite(value); }))
      return {};
    Fit fit(Model(parameters, std::move(values)));
    fit.loglik =
        value_ - failed_logs_ - failures_ * (std::log(reference) + (is_normal ? std::log(2 * pi) / 2 : 0));
    fit.units = units;
    conclude(fit, {&memory_->information, unit, &jacobian});
    return fit;
  }

 private:
  // `weigh` fills in each row's weight, and may add to the first 1 + width sums. The weighted products of the
  // columns go to the information.
  template <class Weigh>
  void sum_rows(const Weigh& weigh) {
    Vector& sums = memory_->sums;
    sums.assign(1 + width_ + width_ * width_, 0);
    sum_in_blocks(rows_.size, sums.size(), workers_, sums.data(),
                  [&](std::size_t from, std::size_t n, double* out) {
                    alignas(64) double slope[cached_rows], weight[cached_rows];
                    const double* columns[2 + max_stresses];
                    for (std::size_t first = from; first < from + n; first += stride_ * cached_rows) {
                      columns[0] = logs_ + first;
                      columns[1] = ones.data();
                      for (std::size_t k = 2; k < width_; ++k) columns[k] = &design_[k - 2].x[first];
                      const simd::PredictedRows part{columns, width_, rows_.failed + first,
                                                     rows_.count ? rows_.count + first : nullptr,
                                                     std::min(cached_rows, from + n - first)};
                      weigh(part, slope, weight, out);
                      kernels_.weighted_products(weight, columns, width_, part.size, out + 1 + width_);
                    }
                  });
    memory_->information.reset(width_);
    std::copy_n(&sums[1 + width_], width_ * width_, memory_->information.data());
  }

  const simd::Kernels& kernels_ = simd::kernels();
  const PlainRows& rows_;
  const Design& design_;
  Noise noise_;
  int workers_;
  std::size_t width_, stride_ = 1;
  Recycled<Memory> memory_;
  Vector long_logs_;
  const double* logs_;
  double failures_ = 0, failed_logs_ = 0, value_ = 0;
};

}  // namespace

std::optional<Fit> fit_plain_regression(const StressTest& test, const FamilyPtr& parameters,
                                        const FitOptions& options) {
  const std::optional<PlainRows> rows = test.data.plain_rows();
  const bool is_normal = test.family == lognormal();
  if (!rows || rows->entry || test.by_causes || !test.steps.empty() || !options.fixed.empty() ||
      !(is_normal || test.family == weibull()) || test.designs[0].size() > max_stresses)
    return {};
  for (const StressColumn& column : test.designs[0]) {
    if (!column.is_free() || !column.is_on_scale()) return {};
  }
  double youngest, oldest;
  simd::kernels().extremes(rows->time, rows->size, &youngest, &oldest);
  if (!(youngest > 0)) return {};
  const double reference = std::sqrt(youngest) * std::sqrt(oldest), units = test.data.units();
  PlainRegression regression(*rows, test.designs[0], is_normal ? Noise::normal : Noise::smallest_extreme,
                             reference, options.workers);
  if (!regression.fit(units)) return {};
  return regression.result(parameters, reference, units);
}

}  // namespace pywb::core

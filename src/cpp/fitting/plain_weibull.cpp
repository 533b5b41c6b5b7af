// For a given shape the best scale has a closed form. With x = log(t / oldest) and z = shape * x, the shape's
// profile likelihood is concave, and its score is zero where
//
//   (the mean of z, weighted by e^z) - (the mean of z over the failures) = 1.
//
// One pass gives the sums of z^k e^z. They are also the Taylor coefficients of those sums in the relative
// change of the shape, so the last steps towards the root need no pass of their own.
#include "fitting/plain_weibull.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "data/column_memory.hpp"
#include "fitting/block_sums.hpp"
#include "fitting/mode_rule.hpp"
#include "models/families/weibull.hpp"
#include "numerics/recycled.hpp"
#include "numerics/simd/dispatch.hpp"

namespace pywb::core {
namespace {

constexpr std::size_t moments = simd::power_moments;
// The logarithms of so many rows are kept between passes. For more, taking them again costs less than the
// memory would, and the search starts from the fit to a sample of this size.
constexpr std::size_t kept_rows = 8192;
constexpr int most_passes = 30;
// The series is tried if the shape is to change by less than this share, and is used if its last term is less
// than this share of its sum.
constexpr double series_reach = 0.03, series_tolerance = 1e-13;
// Outside these shapes, the general search decides whether there is a maximum.
constexpr double least_shape = 1e-2, greatest_shape = 1e4;
// Late entry subtracts one sum from another. If less than this share is left, too many digits have gone.
constexpr double least_share_left = 1e-3;

struct Sums {
  // Those of the ages; those of the entries; and the failures' count, sum of x and sum of squares.
  std::array<double, 2 * moments + 3> all{};

  double* ages() { return all.data(); }
  double* entries() { return all.data() + moments; }
  double* failures() { return all.data() + 2 * moments; }
};

struct Memory {
  Vector logs, entry_logs;
};

class Passes {
 public:
  Passes(const PlainRows& rows, double reference, int workers)
      : rows_(rows), reference_(reference), workers_(workers) {
    if (rows.size > kept_rows) return;
    memory_->logs.resize(std::max(memory_->logs.size(), rows.size));
    memory_->entry_logs.resize(std::max(memory_->entry_logs.size(), rows.entry ? rows.size : 0));
    take_logs(0, rows.size, memory_->logs.data(), memory_->entry_logs.data());
  }

  // A shape of 0 asks for the failures' sums alone.
  Sums at(double shape, bool with_failures) const {
    Sums sums;
    if (rows_.size <= kept_rows) {
      add(0, rows_.size, memory_->logs.data(), memory_->entry_logs.data(), shape, with_failures, sums.ages());
      return sums;
    }
    sum_in_blocks(rows_.size, sums.all.size(), workers_, sums.ages(),
                  [&](std::size_t from, std::size_t n, double* out) {
                    double logs[chunk_rows], entry_logs[chunk_rows];
                    for (std::size_t first = from; first < from + n; first += chunk_rows) {
                      const std::size_t count = std::min(chunk_rows, from + n - first);
                      take_logs(first, count, logs, entry_logs);
                      add(first, count, logs, entry_logs, shape, with_failures, out);
                    }
                  });
    return sums;
  }

 private:
  void take_logs(std::size_t first, std::size_t n, double* logs, double* entry_logs) const {
    kernels_.log_ratio(rows_.time + first, reference_, n, logs);
    if (!rows_.entry) return;
    for (std::size_t i = 0; i < n; ++i) entry_logs[i] = std::max(rows_.entry[first + i], 0.0);
    kernels_.log_ratio(entry_logs, reference_, n, entry_logs);
  }

  void add(std::size_t first, std::size_t n, const double* logs, const double* entry_logs, double shape,
           bool with_failures, double* out) const {
    const double* const weight = rows_.count ? rows_.count + first : nullptr;
    if (with_failures) kernels_.failure_sums(logs, rows_.failed + first, weight, n, out + 2 * moments);
    if (shape == 0) return;
    kernels_.power_sums(logs, weight, n, shape, out);
    if (rows_.entry) kernels_.power_sums(entry_logs, weight, n, shape, out + moments);
  }

  const simd::Kernels& kernels_ = simd::kernels();
  const PlainRows& rows_;
  double reference_;
  int workers_;
  Recycled<Memory> memory_;
};

// The sum of z^k e^z, with z as it was, once the shape has grown by the share `change`.
template <std::size_t k>
double shifted(const double* sums, double change) {
  constexpr double reciprocals[] = {1, 1. / 2, 1. / 3, 1. / 4, 1. / 5, 1. / 6, 1. / 7, 1. / 8, 1. / 9};
  double sum = sums[moments - 1];
  for (std::size_t j = moments - 1; j > k; --j) sum = sums[j - 1] + sum * (change * reciprocals[j - k - 1]);
  return sum;
}

struct Shifted {
  double exposure, mean, variance;

  Shifted(const double* sums, double change) : exposure(shifted<0>(sums, change)) {
    const double inverse = 1 / exposure;
    mean = shifted<1>(sums, change) * inverse;
    variance = shifted<2>(sums, change) * inverse - mean * mean;
  }
};

// Halley's step towards the root, as a share of the shape. It at most halves or doubles it.
double step_from(const double* sums, double failed_mean) {
  const double inverse = 1 / sums[0], mean = sums[1] * inverse, variance = sums[2] * inverse - mean * mean;
  const double third = sums[3] * inverse - mean * (3 * variance + mean * mean);
  const double miss = mean - failed_mean - 1, slope = variance + 1;
  const double divisor = std::max(slope * slope - miss * (third - 2) / 2, slope * slope / 2);
  return std::clamp(-miss * slope / divisor, -0.5, 1.0);
}

// Nothing unless the series reaches the root to full precision.
std::optional<PlainWeibull> by_series(const double* sums, const double* failures, double shape, double change,
                                      double reference) {
  const double count = failures[0], failed_mean = shape * failures[1] / count;
  double step = 1;
  for (int k = 0; k < 4 && std::abs(step) > 1e-8; ++k) {  // The error is then the square of the last step.
    const Shifted at(sums, change);
    const double inverse = 1 / (1 + change);
    step = (failed_mean + inverse - at.mean) / (at.variance + inverse * inverse);
    change += step;
  }
  const Shifted at(sums, change);
  const double cube = change * change * change, last_term = cube * cube * change / 5040 * sums[moments - 1];
  static_assert(moments == 10, "the last term of the sum of z^2 e^z is that of the seventh power");
  const double ratio = 1 + change, spread = 1 + at.variance * ratio * ratio;
  if (!(std::abs(step) <= 1e-8 && std::abs(last_term) < series_tolerance * sums[0] &&
        spread > least_share_left))
    return {};

  PlainWeibull found;
  const double level = std::log(at.exposure / count), centre = at.mean * ratio - level;
  const double unit = 1 / (count * spread);
  found.shape = shape * ratio;
  found.scale = reference * std::exp(level / found.shape);
  found.loglik = count * (log_ratio(found.shape, reference) - level - 1) + (found.shape - 1) * failures[1];
  found.shape_se = found.shape * std::sqrt(unit);
  found.scale_se = found.scale / found.shape * std::sqrt((spread + centre * centre) * unit);
  found.covariance = centre * unit * found.scale;
  if (!std::isnormal(found.scale) || !std::isnormal(found.scale_se)) return {};
  return found;
}

// The fit to evenly spaced rows.
std::optional<PlainWeibull> fit_to_sample(const PlainRows& rows) {
  std::vector<std::size_t> places(kept_rows);
  for (std::size_t k = 0; k < kept_rows; ++k)
    places[k] = static_cast<std::size_t>((double(k) + 0.5) * double(rows.size) / double(kept_rows));
  PickedRows picked;
  return fit_plain_weibull(picked.from(rows, places.data(), kept_rows), 1);
}

}  // namespace

double guessed_shape(double count, double sum, double squares) {
  const double mean = sum / count, spread = std::sqrt(std::max(squares / count - mean * mean, 0.0));
  const double width = std::max(spread, std::abs(mean) / 2.5);
  return width > 0 ? 1.2 / width : 1;
}

bool is_plain_weibull(const Fitter& fitter) {
  const FitOptions& options = fitter.options;
  return !fitter.by_modes && !fitter.by_causes && options.fixed.empty() && options.max_shape == infinity &&
         options.modes == 0 && fitter.family == weibull();
}

std::optional<PlainWeibull> fit_plain_weibull(const PlainRows& rows, int workers) {
  double youngest, oldest;
  simd::kernels().extremes(rows.time, rows.size, &youngest, &oldest);
  const auto is_negative = [](double entry) { return entry < 0 && entry > -infinity; };
  if (!(youngest > 0) || (rows.entry && std::any_of(rows.entry, rows.entry + rows.size, is_negative)))
    return {};

  const std::optional<PlainWeibull> rough = rows.size > kept_rows ? fit_to_sample(rows) : std::nullopt;
  const Passes passes(rows, oldest, workers);
  double shape = rough ? rough->shape : 0;
  Sums first = passes.at(shape, true);
  const double* const failures = first.failures();
  if (!(failures[0] > 0)) return {};
  if (!rough) shape = guessed_shape(failures[0], failures[1], failures[2]);
  for (int pass = 0; pass < most_passes && shape > least_shape && shape < greatest_shape; ++pass) {
    Sums found = pass == 0 && rough ? first : passes.at(shape, false);
    double* const sums = found.ages();
    const double whole = sums[0];
    for (std::size_t k = 0; rows.entry && k < moments; ++k) sums[k] -= found.entries()[k];
    // The oldest row may have no units, and then all the others can be negligible beside it.
    if (!(sums[0] > least_share_left * whole && sums[0] > 1e-100)) return {};
    const double change = step_from(sums, shape * failures[1] / failures[0]);
    if (std::abs(change) < series_reach) {
      if (const auto fit = by_series(sums, failures, shape, change, oldest)) return fit;
    }
    shape *= 1 + change;
  }
  return {};
}

Fit as_fit(const PlainWeibull& found, double units) {
  Fit fit(Model(weibull(), {found.shape, found.scale}));
  fit.loglik = found.loglik;
  fit.units = units;
  fit.free = {0, 1};
  fit.se = {found.shape_se, found.scale_se};
  fit.covariance = Matrix(2, found.covariance);
  fit.covariance(0, 0) = found.shape_se * found.shape_se;
  fit.covariance(1, 1) = found.scale_se * found.scale_se;
  fit.needed_gain = twice_gain_per_mode / 2;
  return fit;
}

}  // namespace pywb::core

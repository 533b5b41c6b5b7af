// With x = log(t / oldest), log H is shape * x + level, and the climb is in those two.
#include "fitting/truncated_weibull.hpp"

#include "data/column_memory.hpp"
#include "fitting/block_sums.hpp"
#include "numerics/simd/dispatch.hpp"
#include "pywb/errors.hpp"

namespace pywb::core {
namespace {

constexpr std::size_t sample_rows = 4096, fewest_rows = 8 * sample_rows;
// Truncation can leave the scale all but unknown. The sample must fix both parameters to this share.
constexpr double widest_error = 0.2;
constexpr int most_passes = 8;
// The last step is taken too. It is so short that the information before it serves for the point after it.
constexpr double tolerance = 1e-10;

// Those of the ages, of the failures and of the cutoffs, as their kernels give them.
constexpr std::size_t of_failures = simd::power_moments, of_cutoffs = of_failures + 3;
using Sums = std::array<double, of_cutoffs + 6>;

std::optional<Fit> fit_to_sample(const Fitter& fitter, const LifeData& data) {
  std::vector<std::size_t> places(sample_rows);
  for (std::size_t k = 0; k < sample_rows; ++k) places[k] = (2 * k + 1) * data.size() / (2 * sample_rows);
  try {
    return fitter(data.subset(places.data(), sample_rows));
  } catch (const DataError&) {  // The general search says what is wrong, and names the true row.
    return {};
  } catch (const NoMaximumError&) {
    return {};
  }
}

// A suspension with a cutoff is a failure between the two.
bool has_interval(const PlainRows& rows, const Vector& cutoffs) {
  unsigned found = 0;
  for (std::size_t i = 0; i < rows.size; ++i)
    found |= unsigned(!rows.failed[i]) & unsigned(cutoffs[i] < infinity);
  return found != 0;
}

Sums sums_at(const PlainRows& rows, const Vector& cutoffs, double oldest, double shape, double level,
             int workers) {
  const simd::Kernels& kernels = simd::kernels();
  Sums sums{};
  sum_in_blocks(rows.size, sums.size(), workers, sums.data(),
                [&](std::size_t from, std::size_t n, double* out) {
                  double logs[chunk_rows];
                  for (std::size_t first = from; first < from + n; first += chunk_rows) {
                    const std::size_t count = std::min(chunk_rows, from + n - first);
                    const double* const weight = rows.count ? rows.count + first : nullptr;
                    kernels.log_ratio(rows.time + first, oldest, count, logs);
                    kernels.power_sums(logs, weight, count, shape, out);
                    kernels.failure_sums(logs, rows.failed + first, weight, count, out + of_failures);
                    kernels.log_ratio(&cutoffs[first], oldest, count, logs);
                    kernels.cutoff_sums(logs, weight, count, shape, level, out + of_cutoffs);
                  }
                });
  return sums;
}

}  // namespace

std::optional<PlainWeibull> fit_truncated_weibull(const Fitter& fitter, const LifeData& data) {
  const std::optional<PlainRows> rows = data.rows_without_cutoffs();
  if (data.size() < fewest_rows || !rows || rows->entry) return {};
  if (std::none_of(data.cutoffs().begin(), data.cutoffs().end(), [](double age) { return age < infinity; }))
    return {};
  double youngest, oldest;
  simd::kernels().extremes(rows->time, rows->size, &youngest, &oldest);
  if (!(youngest > 0) || has_interval(*rows, data.cutoffs())) return {};
  const std::optional<Fit> rough = fit_to_sample(fitter, data);
  if (!rough || rough->status != Status::converged) return {};
  const Vector& start = rough->model.values();
  if (!(rough->se[0] < widest_error * start[0] && rough->se[1] < widest_error * start[1])) return {};

  double shape = start[0], level = shape * log_ratio(oldest, start[1]), last = -infinity;
  for (int pass = 0; pass < most_passes && shape > 0; ++pass) {
    const Sums sums = sums_at(*rows, data.cutoffs(), oldest, shape, level, fitter.options.workers);
    const double* const cut = &sums[of_cutoffs];
    const double failures = sums[of_failures], failed_logs = sums[of_failures + 1], unit = std::exp(level);
    const double exposure[] = {unit * sums[0], unit * sums[1] / shape, unit * sums[2] / (shape * shape)};
    const double loglik =
        failures * (log_ratio(shape, oldest) + level) + (shape - 1) * failed_logs - exposure[0] + cut[0];
    const double by_level = failures - exposure[0] + cut[1];
    const double by_shape = failures / shape + failed_logs - exposure[1] + cut[2];
    const double of_level = exposure[0] - cut[3], of_both = exposure[1] - cut[4];
    const double of_shape = failures / (shape * shape) + exposure[2] - cut[5];
    const double determinant = of_level * of_shape - of_both * of_both;
    if (!(of_level > 0 && determinant > 0 && loglik >= last - 1e-12 * std::abs(last))) return {};
    last = loglik;
    const double level_step = (of_shape * by_level - of_both * by_shape) / determinant;
    const double shape_step = (of_level * by_shape - of_both * by_level) / determinant;
    level += level_step;
    shape += shape_step;
    if (std::abs(level_step) + std::abs(shape_step) / shape > tolerance) continue;

    // The log scale falls by 1 / shape with the level, and rises by this much more with the shape.
    const double lever = level / shape, scale = times_exp(oldest, -lever);
    const double variance = (of_shape + 2 * lever * of_both + lever * lever * of_level) / determinant;
    return PlainWeibull{shape,
                        scale,
                        loglik,
                        std::sqrt(of_level / determinant),
                        scale / shape * std::sqrt(variance),
                        scale / shape * (of_both + lever * of_level) / determinant};
  }
  return {};
}

}  // namespace pywb::core

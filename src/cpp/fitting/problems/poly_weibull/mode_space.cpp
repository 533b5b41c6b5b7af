// Mode j's cumulative hazard is written as L * share_j * t^b_j / E(b_j), where E(b) is the exposure of all
// the units at the shape b. Then L is the number of failures expected, whatever the rest, and each share is a
// mode's part of them. The coordinates are:
//
//   log L
//   the mean of the log shapes, weighted by the shares
//   the logarithms of the gaps between successive log shapes, which keep the modes in order
//   the logarithms of the ratios of the shares to the last
//
// The data determine the first two well even when they say little about the rest.
#include "fitting/problems/poly_weibull/mode_space.hpp"

#include <algorithm>

#include "data/compression.hpp"
#include "fitting/mode_prior.hpp"
#include "fitting/mode_rule.hpp"
#include "fitting/problems/poly_weibull/fused.hpp"
#include "numerics/scalar.hpp"
#include "numerics/simd/dispatch.hpp"

namespace pywb::core {
namespace {

// The prior under which limits hold their level was chosen for that by simulation, and bench/coverage.py
// measures it. Log shapes are normal about that of one Weibull, shifted down because an early mode that the
// data barely show matters most to a lower limit. The prior on log L is all but flat, and need be proper only
// under right truncation.
constexpr double log_shape_shift = -0.7, log_shape_spread = 1.9, log_failures_spread = 5;
// The exposure is tabulated at log shapes this far apart, and this far to each side of the centre.
constexpr double table_step = 0.25, table_reach = 7;

// What all the numbers of modes share.
class Rows {
 public:
  Rows(const LifeData& data, double max_shape, const Priors* given)
      : Rows(data, one_weibull(data, max_shape, !given), max_shape, given) {}

  Rows(const LifeData& data, const ShapeAndScale& one, double max_shape, const Priors* given)
      : times(compressed(data.log_times(), one.shape * shape_range, bits_for(data.failures()))),
        log_shape(std::log(one.shape)),
        priors(given ? *given : Priors()),
        shapes(priors.find("shape"), given ? usual_log_shape : log_shape + log_shape_shift,
               given ? usual_log_shape_spread : log_shape_spread, max_shape),
        level_spread(given ? infinity : log_failures_spread) {
    for (double x = -table_reach - table_step; x < table_reach + 2.5 * table_step; x += table_step)
      table_.push_back(std::log(std::max(exposure(times, std::exp(log_shape + x), 1), smallest_normal)));
    log_failures = one.shape * log_ratio(times.reference, one.scale) + log_exposure(log_shape);
  }

  // By a cubic with a continuous slope. It only defines the coordinates, so it need not be exact.
  double log_exposure(double at_log_shape) const {
    const double x =
        (std::clamp(at_log_shape - log_shape, -table_reach, table_reach) + table_reach) / table_step;
    const double* const y = &table_[std::size_t(x)];
    const double u = x - double(std::size_t(x));
    return y[1] + u / 2 *
                      (y[2] - y[0] +
                       u * (2 * y[0] - 5 * y[1] + 4 * y[2] - y[3] + u * (3 * (y[1] - y[2]) + y[3] - y[0])));
  }

  LogTimes times;
  double log_shape, log_failures;  // Of the fit of one Weibull.
  Priors priors;
  ShapePrior shapes;
  double level_spread;  // Of the prior on log L, unless the user's on the scales or a B-life takes its place.

 private:
  // A copy's error moves the posterior in proportion to the root of the number of failures, and each bit
  // divides it by 16.
  static int bits_for(double failures) { return failures < 2e3 ? 1 : failures < 5e5 ? 2 : 3; }

  Vector table_;
};

struct Mode {
  double log_shape, log_share;
};

class PolyWeibullSpace : public ModeSpace {
 public:
  PolyWeibullSpace(std::shared_ptr<const Rows> rows, std::size_t modes)
      : rows_(std::move(rows)), modes_(modes) {}

  FamilyPtr family() const override { return poly_weibull(modes_); }

  Vector widths() const override { return Vector(2 * modes_, 1 / std::sqrt(rows_->times.failures + 1)); }

  Vector log_posterior(const Points& points) const override {
    const std::size_t count = points.size();
    Points shapes(modes_, count), levels(modes_, count);
    Vector sums(count, log_orders(modes_)), of_shares(count, log_uniform_shares(modes_));
    for (std::size_t k = 0; k < count; ++k) {
      Mode modes[max_modes];
      decode(points.column(0) + k, count, modes);
      for (std::size_t j = 0; j < modes_; ++j) {
        // A point so far out that its gaps overflow has no density.
        if (!std::isfinite(modes[j].log_shape + modes[j].log_share)) {
          modes[j] = {0, 0};
          sums[k] = -infinity;
        }
        shapes.column(j)[k] = modes[j].log_shape;
        levels.column(j)[k] = level(points.column(0)[k], modes[j]);
        of_shares[k] += modes[j].log_share;
        if (j > 0) sums[k] += points.column(1 + j)[k];
      }
    }
    rows_->shapes.add_to(shapes, sums);
    if (const Model* const prior = rows_->priors.find("scale")) {
      add_scale_priors(*prior, shapes, levels, sums);
    } else {
      for (std::size_t k = 0; k < count; ++k)
        sums[k] += of_shares[k] + (sums[k] > -infinity ? log_level_prior(points, k) : 0);
    }
    simd::kernels().exp(shapes.column(0), modes_ * count, shapes.column(0));
    for (simd::Term term : LogTimes::terms) {
      const TermList& list = rows_->times[term];
      if (list.size() == 0) continue;
      simd::kernels().poly_values({term, list.x.data(), list.gap.data(),
                                   list.weight.empty() ? nullptr : list.weight.data(), list.size()},
                                  {shapes.column(0), levels.column(0), modes_}, count, sums.data());
    }
    for (double& sum : sums) sum = std::isfinite(sum) ? sum : -infinity;
    return sums;
  }

  Vector values(const Vector& point) const override {
    Mode modes[max_modes];
    decode(point.data(), 1, modes);
    Vector found(2 * modes_);
    for (std::size_t j = 0; j < modes_; ++j) {
      found[j] = std::exp(modes[j].log_shape);
      // A scale can overflow where the shape is near 0, and that mode then does next to nothing.
      found[modes_ + j] = std::clamp(times_exp(rows_->times.reference, -level(point[0], modes[j]) / found[j]),
                                     smallest_normal, largest);
    }
    return found;
  }

  Vector point(const Vector& values) const override {
    std::vector<Mode> modes;
    double log_failures = -infinity;
    for (std::size_t j = 0; j < modes_; ++j) {
      const double log_shape = std::log(values[j]);
      modes.push_back({log_shape, values[j] * log_ratio(rows_->times.reference, values[modes_ + j]) +
                                      rows_->log_exposure(log_shape)});
      log_failures = log_add(log_failures, modes.back().log_share);
    }
    return encode(log_failures, modes);
  }

  std::vector<PriorInUse> priors() const override {
    const Priors& given = rows_->priors;
    std::vector<PriorInUse> all{rows_->shapes.in_use()};
    if (const Model* const scale = given.find("scale")) {
      all.push_back(described("scale", *scale));
      return all;
    }
    all.push_back(
        given.of_life
            ? described(given.of_life->name(), given.of_life->distribution)
            : PriorInUse{"scale", "flat in the logarithm of the expected number of failures", true, {}, 0});
    if (modes_ > 1) all.push_back({"shares", "uniform over the modes' shares of the failures", true});
    return all;
  }

  std::vector<Vector> starts(const Vector& fewer) const override {
    if (modes_ == 1) return {encode(rows_->log_failures, {{rows_->log_shape, 0}})};
    std::vector<Mode> old(modes_ - 1);
    PolyWeibullSpace(rows_, modes_ - 1).decode(fewer.data(), 1, old.data());
    std::vector<Vector> all;
    // Each mode is split in two.
    const double apart = std::pow(rows_->times.failures + 1, -0.25);
    for (std::size_t j = 0; j < old.size(); ++j) {
      std::vector<Mode> modes = old;
      modes[j] = {old[j].log_shape - apart, old[j].log_share - ln2};
      modes.push_back({old[j].log_shape + apart, old[j].log_share - ln2});
      all.push_back(encode(fewer[0], modes));
    }
    // A weak mode is added before the others, or after them.
    const double log_weak = std::log(2 / (rows_->times.failures + 10));
    for (double log_shape :
         {old.front().log_shape - log_shape_spread, old.back().log_shape + log_shape_spread}) {
      std::vector<Mode> modes = old;
      modes.push_back({log_shape, log_weak});
      all.push_back(encode(fewer[0], modes));
    }
    return all;
  }

 private:
  // log H of one mode at the reference age.
  double level(double log_failures, const Mode& mode) const {
    return log_failures + mode.log_share - rows_->log_exposure(mode.log_shape);
  }

  // The point's coordinates are `stride` apart.
  void decode(const double* point, std::size_t stride, Mode* modes) const {
    double log_shares[max_modes], shares[max_modes], above_first = 0, mean = 0;
    log_shares_from(point + (modes_ + 1) * stride, stride, modes_, log_shares, shares);
    for (std::size_t j = 0; j < modes_; ++j) {
      if (j > 0) above_first += std::exp(point[(1 + j) * stride]);
      modes[j] = {above_first, log_shares[j]};
      mean += shares[j] * above_first;
    }
    for (std::size_t j = 0; j < modes_; ++j) modes[j].log_shape += point[stride] - mean;
  }

  // The shares need not sum to 1. Shapes beyond the user's limit are brought inside it.
  Vector encode(double log_failures, std::vector<Mode> modes) const {
    constexpr double least_gap = 0.01;
    std::sort(modes.begin(), modes.end(),
              [](const Mode& a, const Mode& b) { return a.log_shape < b.log_shape; });
    double ceiling = rows_->shapes.log_greatest(), log_total = -infinity;
    for (std::size_t j = modes_; j-- > 0;) {
      ceiling = modes[j].log_shape = std::min(modes[j].log_shape, ceiling - least_gap);
      log_total = log_add(log_total, modes[j].log_share);
    }
    Vector point(2 * modes_);
    point[0] = log_failures;
    for (std::size_t j = 0; j < modes_; ++j) {
      point[1] += std::exp(modes[j].log_share - log_total) * modes[j].log_shape;
      if (j > 0) point[1 + j] = std::log(modes[j].log_shape - modes[j - 1].log_shape);
      if (j + 1 < modes_) point[modes_ + 1 + j] = modes[j].log_share - modes.back().log_share;
    }
    return point;
  }

  // A log scale changes by 1 / shape for each unit of its level.
  void add_scale_priors(const Model& prior, const Points& log_shapes, const Points& levels,
                        Vector& sums) const {
    const double log_reference = std::log(rows_->times.reference);
    Vector logs(sums.size());
    for (std::size_t j = 0; j < modes_; ++j) {
      for (std::size_t k = 0; k < sums.size(); ++k) {
        logs[k] = log_reference - levels.column(j)[k] * std::exp(-log_shapes.column(j)[k]);
        sums[k] -= log_shapes.column(j)[k];
      }
      add_density_of_logs(prior, logs.data(), logs.size(), sums.data());
    }
  }

  // The density of log L. A B-life falls by H / h for each unit of it.
  double log_level_prior(const Points& points, std::size_t k) const {
    const std::optional<LifePrior>& prior = rows_->priors.of_life;
    if (!prior) {
      const double z = (points.column(0)[k] - rows_->log_failures) / rows_->level_spread;
      return -z * z / 2;
    }
    const Vector own = values(points[k]);
    if (!std::isnormal(own[0]) || !std::isnormal(own[modes_ - 1])) return -infinity;
    const Model life(family(), own);
    const double age = life(Function::ppf, prior->share);
    return prior->distribution(Function::logpdf, age) +
           std::log(-std::log1p(-prior->share) / life(Function::hazard, age));
  }

  std::shared_ptr<const Rows> rows_;
  std::size_t modes_;
};

}  // namespace

ModeSpaces poly_weibull_spaces(const LifeData& data, double max_shape, const Priors* priors) {
  if (priors) require_for_all_modes(*priors);
  const auto rows = std::make_shared<const Rows>(data, max_shape, priors);
  return [rows](std::size_t modes) { return std::make_shared<PolyWeibullSpace>(rows, modes); };
}

}  // namespace pywb::core

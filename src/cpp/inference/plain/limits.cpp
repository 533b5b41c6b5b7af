// An age is measured by u, the logarithm of its fitted cumulative hazard. Any other Weibull has log H = a + b
// u, and the estimate is a = 0, b = 1. A limit on a quantile or on a reliability tests whether log H is w at
// the age u, which is linear in a and b. So the profile needs only a search in b, in which it is concave.
#include "inference/plain/limits.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <utility>

#include "data/ties.hpp"
#include "fitting/plain_likelihood.hpp"
#include "fitting/simulation/outcome_grid.hpp"
#include "fitting/simulation/typical_units.hpp"
#include "inference/calibrated/skovgaard.hpp"
#include "numerics/scalar.hpp"
#include "numerics/simd/dispatch.hpp"

namespace pywb::core {
namespace {

// Beyond this ratio to the fitted shape, or this many e-folds of age, the general search meets its own
// limits.
constexpr double shape_reach = 1e3, age_reach = 200;
// In standard errors. The last step is taken by a series, which leaves about the square of this.
constexpr double shape_tolerance = 1e-3;
constexpr int most_steps = 40;

Matrix two_by_two(double top_left, double top_right, double bottom_left, double bottom_right) {
  Matrix made(2);
  made(0, 0) = top_left;
  made(0, 1) = top_right;
  made(1, 0) = bottom_left;
  made(1, 1) = bottom_right;
  return made;
}

// The outcomes of outcome_grid.hpp. Each has the log-likelihood d (a + log b + b u) - H, where d is 1 for a
// failure, so its scores are d - H and d (1 / b + u) - u H.
class Outcomes {
 public:
  explicit Outcomes(const Fitted& fitted) {
    const TypicalUnits typical(*fitted.problem, fitted.fit);
    const double shape = fitted.fit.model.values()[0], scale = fitted.fit.model.values()[1];
    const int each_side = nodes_each_side(long_node_step, fitted.problem->data().rows->failures());
    Vector shares, weights, cumulative;
    for (int node = -each_side; node <= each_side; ++node)
      shares.push_back(1 / (1 + std::exp(-node * long_node_step)));
    const std::size_t nodes = shares.size(), size = typical.all().size() * (nodes + 1);
    weights.reserve(size);
    cumulative.reserve(size);
    for (const TypicalUnit& unit : typical.all()) {
      const double at_stop = std::pow(unit.stop / scale, shape), failing = -std::expm1(-at_stop);
      if (!(failing > smallest_normal * 1e20)) continue;
      const std::size_t first = weights.size();
      for (double share : shares) {
        cumulative.push_back(-failing * share);
        weights.push_back(failing * share * (1 - share) * long_node_step);
      }
      simd::kernels().log1p(&cumulative[first], nodes, &cumulative[first]);
      for (std::size_t i = first; i < first + nodes; ++i) cumulative[i] = -cumulative[i];
      cumulative.push_back(failing < 1 ? at_stop : 1);
      weights.push_back(1 - failing);
      const double factor = unit.units / std::accumulate(&weights[first], &weights[first] + nodes + 1, 0.0);
      for (std::size_t i = first; i < weights.size(); ++i) weights[i] *= factor;
    }
    ages_.resize(cumulative.size());
    simd::kernels().log(cumulative.data(), cumulative.size(), ages_.data());
    for (Vector& column : columns_) column.resize(ages_.size());
    for (std::size_t first = 0; first < ages_.size(); first += nodes + 1)
      weigh_scores(first, nodes, weights, cumulative);
    at_estimate_ = sums(0, 1);
  }

  Matrix expected_information() const { return covariances(at_estimate_, 1); }

  // Skovgaard's S, and minus his q.
  std::pair<Matrix, Vector> at(double a, double b) {
    const Sums there = sums(a, b);
    Vector of_loglik(2);
    for (std::size_t i = 0; i < 2; ++i)
      of_loglik[i] = failed_[i] * (a + std::log(b)) + failed_[2 + i] * (b - 1) - there[i] + at_estimate_[i];
    return {covariances(there, b), std::move(of_loglik)};
  }

 private:
  // Of something times each centred and weighted score at the estimate, and then times u as well.
  using Sums = std::array<double, 4>;

  // One unit has so many failures among its outcomes, and then its survival.
  void weigh_scores(std::size_t first, std::size_t failures, const Vector& weights,
                    const Vector& cumulative) {
    double total = 0, means[2] = {};
    for (std::size_t i = first; i <= first + failures; ++i) {
      const double failed = i < first + failures;
      columns_[0][i] = failed - cumulative[i];
      columns_[1][i] = failed + ages_[i] * columns_[0][i];
      total += weights[i];
      means[0] += weights[i] * columns_[0][i];
      means[1] += weights[i] * columns_[1][i];
    }
    for (std::size_t k = 0; k < 2; ++k) {
      const double mean = means[k] / total;
      for (std::size_t i = first; i <= first + failures; ++i) {
        columns_[k][i] = weights[i] * (columns_[k][i] - mean);
        columns_[2 + k][i] = columns_[k][i] * ages_[i];
      }
    }
    for (std::size_t k = 0; k < 4; ++k)
      failed_[k] += std::accumulate(&columns_[k][first], &columns_[k][first] + failures, 0.0);
  }

  // Those of H.
  Sums sums(double a, double b) {
    work_.assign(ages_.size(), a);
    simd::kernels().add_multiple(b, ages_.data(), ages_.size(), work_.data());
    simd::kernels().exp(work_.data(), work_.size(), work_.data());
    const double* const columns[] = {columns_[0].data(), columns_[1].data(), columns_[2].data(),
                                     columns_[3].data()};
    Sums found{};
    simd::kernels().cross_products(work_.data(), columns, 4, work_.size(), found.data());
    return found;
  }

  Matrix covariances(const Sums& there, double b) const {
    return two_by_two(failed_[0] - there[0], failed_[0] / b + failed_[2] - there[2], failed_[1] - there[1],
                      failed_[1] / b + failed_[3] - there[3]);
  }

  Vector ages_, work_;
  std::array<Vector, 4> columns_;
  Sums failed_{}, at_estimate_{};
};

// A point on the profile. `shift` is w - u, which is 0 at the estimate.
struct Station {
  double shift = 0, log_shape = 0;
  double deviate = 0;  // The corrected root. It is NaN if it could not be found.
  bool is_bounded = false;
};

class PlainProfile {
 public:
  PlainProfile(const Fitted& fitted, const PlainLikelihood& likelihood)
      : likelihood_(likelihood),
        outcomes_(fitted),
        shape_(fitted.fit.model.values()[0]),
        failures_(likelihood.failures()) {
    level_ = std::log(failures_) - likelihood.at(shape_).log_sum;
    sum_ = failures_ * level_ + shape_ * likelihood.sum_of_failures();
    const PlainLikelihood::Exposure own = exposure(1);
    mean_ = own.mean;
    variance_ = own.variance;
    log_constant_ = skovgaard_constant(outcomes_.expected_information(), information(failures_, 1, own));
  }

  double age_of(double t) const { return level_ + shape_ * log_ratio(t, likelihood_.oldest()); }

  // The shift at which the corrected root reaches a deviate. `known` is w if the age moves, and otherwise u.
  // The stations are the same for every level, so that limits nest.
  std::optional<Station> reach(double known, bool moves_age, double deviate) {
    known_ = known;
    moves_age_ = moves_age;
    const double direction = deviate < 0 ? -1 : 1;
    const double unit = direction * std::sqrt((1 + std::pow(known - mean_, 2) / (1 + variance_)) / failures_);
    Station last, before;
    double step = profile_stride * unit;
    for (int k = 0; k < most_steps; ++k) {
      const Station next = at(last.shift + step, last, before);
      if (std::isnan(next.deviate)) break;
      if (direction * (next.deviate - deviate) >= 0) {
        // Nearer to the estimate, the correction has to be interpolated.
        if (k == 0) last = at(corrected_from * unit, last, next);
        if (!(direction * (last.deviate - deviate) < 0)) break;
        return refined(last, next, deviate);
      }
      const double rise = k == 0 ? profile_stride : direction * (next.deviate - last.deviate);
      if (!(rise > 0)) break;
      step *= std::min(profile_stride / rise, stride_growth);
      before = std::exchange(last, next);
    }
    return {};
  }

 private:
  // In terms of u.
  PlainLikelihood::Exposure exposure(double b) const {
    const PlainLikelihood::Exposure own = likelihood_.at(b * shape_);
    return {own.log_sum + b * level_, level_ + shape_ * own.mean, shape_ * shape_ * own.variance};
  }

  Matrix information(double expected, double b, const PlainLikelihood::Exposure& own) const {
    return two_by_two(expected, expected * own.mean, expected * own.mean,
                      failures_ / (b * b) + expected * (own.mean * own.mean + own.variance));
  }

  // The search starts on the line through two stations.
  Station at(double shift, const Station& near, const Station& other) {
    const double u = moves_age_ ? known_ - shift : known_, w = u + shift;
    const double share = near.shift == other.shift ? 0 : (shift - near.shift) / (other.shift - near.shift);
    double b = std::exp(near.log_shape + share * (other.log_shape - near.log_shape));
    for (int k = 0;
         k < most_steps && b > 1 / shape_reach && b < shape_reach && std::abs(shift) < age_reach * shape_;
         ++k) {
      PlainLikelihood::Exposure own = exposure(b);
      const double expected = std::exp(w - b * u + own.log_sum), arm = own.mean - u;
      const double curvature = failures_ / (b * b) + expected * (arm * arm + own.variance);
      const double change = (failures_ / b + sum_ - failures_ * u - expected * arm) / curvature;
      b += std::clamp(change, -b / 2, b);
      if (!(std::abs(change) * std::sqrt(curvature) < shape_tolerance)) continue;
      own.log_sum += change * (own.mean + change * own.variance / 2);
      own.mean += change * own.variance;
      return corrected(shift, u, b, own);
    }
    return {shift, 0, not_a_number};
  }

  Station corrected(double shift, double u, double b, const PlainLikelihood::Exposure& own) {
    const double a = u + shift - b * u, expected = std::exp(a + own.log_sum);
    const double fall = expected - failures_ * (1 + a + std::log(b)) - (b - 1) * sum_;
    const double root = std::copysign(std::sqrt(2 * fall), shift), bound = greatest_correction(2);
    auto [covariances, of_loglik] = outcomes_.at(a, b);
    const double correction = skovgaard_shift(std::move(covariances), std::move(of_loglik),
                                              information(expected, b, own), {1, u}, root, log_constant_);
    return {shift, std::log(b), root + std::clamp(correction, -bound, bound), std::abs(correction) >= bound};
  }

  // False position, with the weights of Anderson and Bjorck.
  std::optional<Station> refined(Station kept, Station last, double deviate) {
    double kept_miss = kept.deviate - deviate;
    for (int k = 0; k < most_steps; ++k) {
      const double last_miss = last.deviate - deviate;
      const Station next =
          at((kept.shift * last_miss - last.shift * kept_miss) / (last_miss - kept_miss), last, kept);
      const double miss = next.deviate - deviate;
      if (std::isnan(miss)) break;
      if (std::abs(miss) < corrected_tolerance) return next;
      if ((miss < 0) == (last_miss < 0)) {
        kept_miss *= miss / last_miss < 1 ? 1 - miss / last_miss : 0.5;
      } else {
        kept = last;
        kept_miss = last_miss;
      }
      last = next;
    }
    return {};
  }

  const PlainLikelihood& likelihood_;
  Outcomes outcomes_;
  double shape_, failures_;
  double level_, sum_;      // The oldest age, and the sum of those of the failures.
  double mean_, variance_;  // Of the exposure at the estimate.
  double log_constant_;
  double known_ = 0;
  bool moves_age_ = false;
};

bool is_usual(const Fitted& fitted, const LimitRequest& request) {
  const Problem& problem = *fitted.problem;
  const Fit& fit = fitted.fit;
  const bool is_quantile = request.quantity == Quantity::quantile;
  const auto is_inside = [&](double point) { return point > 0 && point < (is_quantile ? 1 : infinity); };
  // At a lower level, the correction can put a limit on the other side of the estimate.
  const bool is_far_out = std::min(request.deviates.below, request.deviates.above) > greatest_correction(2);
  const bool is_of_new_units =
      !request.given && request.each_given.empty() && request.condition.remaining.empty();
  return (is_quantile || request.quantity == Quantity::reliability) && is_far_out && is_of_new_units &&
         std::all_of(request.points.begin(), request.points.end(), is_inside) &&
         std::isnan(request.required) && !problem.regressors() && problem.is_row_by_row() &&
         !problem.fitter().by_causes && problem.fitter().options.max_shape == infinity &&
         fit.model.family().weibull_modes() == 1 && fit.model.values().size() == 2 && fit.free.size() == 2 &&
         fit.status == Status::converged && fewest_failures(fitted) <= uncorrected_failures;
}

}  // namespace

std::vector<Limits> plain_limits(const Fitted& fitted, const LimitRequest& request) {
  if (!is_usual(fitted, request)) return {};
  const LifeData& data = *fitted.problem->data().rows;
  const std::optional<PlainLikelihood> likelihood = PlainLikelihood::of(data);
  if (!likelihood || is_stopped_by_failures(data, true)) return {};
  PlainProfile profile(fitted, *likelihood);
  const bool is_quantile = request.quantity == Quantity::quantile;
  const double shape = fitted.fit.model.values()[0], scale = fitted.fit.model.values()[1];
  std::vector<Limits> all;
  for (double point : request.points) {
    check_interrupt();
    const double known = is_quantile ? std::log(-std::log1p(-point)) : profile.age_of(point);
    Limits limits{0, is_quantile ? infinity : 1};
    limits.techniques = corrected_profile;
    // More hazard is a shorter life.
    for (const auto& [deviate, limit] : {std::pair(request.deviates.below, &limits.lower),
                                         std::pair(-request.deviates.above, &limits.upper)}) {
      if (std::isinf(deviate)) continue;
      const std::optional<Station> end = profile.reach(known, is_quantile, deviate);
      if (!end) return {};
      *limit = is_quantile ? times_exp(scale, (known - end->shift) / shape)
                           : std::exp(-std::exp(known + end->shift));
      if (end->is_bounded) limits.techniques |= bounded_correction;
    }
    all.push_back(limits);
  }
  return all;
}

}  // namespace pywb::core

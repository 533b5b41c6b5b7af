#include "models/properties/moments.hpp"

#include <algorithm>
#include <stdexcept>

#include "models/discrete/counts.hpp"
#include "models/properties/tails.hpp"
#include "numerics/scalar.hpp"
#include "numerics/text.hpp"

namespace pywb::core {
namespace {

// An order within rounding error of a tail's index counts as equal to it, where the moment diverges.
constexpr double index_rounding = 1e-12;
// At a spread below this share of the mean, ages take so few values that quadrature sees no noise in them.
constexpr double least_spread = 1e-9;
// A level at which any life that can start at 0 has done so, unless rounding has stopped it short.
constexpr double deepest_level = -1e300;

// `divergence` from both ends, and from the units that never fail.
double total_divergence(const Model& model, double k) {
  const double late = k > 0 && some_never_fail(model) ? infinity : divergence(model, k, 1);
  return divergence(model, k, -1) + late;
}

// A truncation at 0 of a base that goes on below has ages of limited absolute accuracy. This is what that may
// take from E[(T / reference)^k], for k < 0.
double lost_near_zero(const Model& model, double reference, double k) {
  if (model.support().lower != 0 || takes_offsets(model.family())) return 0;
  double least = 0, offset = 0;
  model.ages(&deepest_level, 1, &least, reference, &offset);
  return least > 0 ? std::exp(offset * (index_at_zero(model) + k)) : 0;
}

// Moments about the mean, integrated as such: made from raw moments they would cancel at large shapes.
class Central {
 public:
  explicit Central(const Model& model) : model_(model), reference_(typical_age(model)) {
    const double log_mean = positive() ? raw_moment(model, reference_, 1).log_size() : 0;
    // Near the reference, the mean's small distance from it is itself what must be accurate.
    if (!positive()) {
      center_ = moment(model, 1);
    } else {
      center_ = std::abs(log_mean) > 0.5 ? log_mean : std::log1p(of_order(1).value());
    }
  }

  // The logarithm of the unit in which `of_order` measures deviations.
  double log_unit() const { return positive() ? std::log(reference_) + center_ : 0; }

  // The second moment, which is unknown if the ages are too coarse to show the spread.
  Expectation second() const {
    Expectation found = of_order(2);
    const double log_mean = positive() ? 0 : std::log(std::abs(center_));
    if (!takes_offsets(model_.family()) && found.log_size() / 2 < log_mean + std::log(least_spread))
      found.error = infinity;
    return found;
  }

  Expectation of_order(int k) const {
    return expectation(model_, reference_, [&](const Ages& at, double* log_size, double* sign) {
      for (std::size_t i = 0; i < at.size; ++i) {
        const double x = at.offset[i] - center_, deviation = positive() ? std::expm1(x) : at.age[i] - center_;
        log_size[i] = k * (positive() && std::isinf(deviation) ? x : std::log(std::abs(deviation)));
        if (deviation < 0 && k % 2 == 1) sign[i] = -1;
      }
    });
  }

 private:
  bool positive() const { return model_.support().lower >= 0; }

  const Model& model_;
  double reference_;
  double center_ = 0;  // log(mean / reference) if all ages are positive, else the mean.
};

// The variance to the power 1 or 1/2.
double spread(const Model& model, double power) {
  if (model.family().traits().discrete) {
    if (moment(model, 2) == infinity) return infinity;
    return std::pow(count_moment(model, 2, moment(model, 1)), power);
  }
  if (const auto affine = model.family().affine(model.values().data())) {
    return spread(model.base_of(*affine), power) * std::pow(affine->factor, 2 * power);
  }
  if (total_divergence(model, 2) != 0) return infinity;
  const Central central(model);
  const Expectation second = central.second();
  return Expectation{std::pow(second.factor, power), power * second.exponent, second.error}.value(
      2 * power * central.log_unit());
}

double standardised(const Model& model, int k) {
  if (model.family().traits().discrete) {
    const double deviation = spread(model, 0.5);
    if (!(deviation > 0 && deviation < infinity)) return not_a_number;
    return moment(model, k) == infinity ? infinity : count_moment(model, k, moment(model, 1), deviation);
  }
  if (const auto affine = model.family().affine(model.values().data()))
    return standardised(model.base_of(*affine), k);
  // A tail flatter than any power is that of a vanishing shape, whose moments exist but overflow.
  if (total_divergence(model, 2) != 0) return tail_index(model, 1) < index_rounding ? infinity : not_a_number;
  if (const double infinite = total_divergence(model, k); infinite != 0) return infinite;
  const Central central(model);
  const Expectation second = central.second();
  Expectation higher = central.of_order(k);
  higher.error += second.error;
  return higher.value(-0.5 * k * second.log_size());
}

}  // namespace

void check_order(const Model& model, double k) {
  const std::string start = model.family().name() + ": the order k is " + exact_text(k) + ", but ";
  if (!std::isfinite(k)) throw std::invalid_argument(start + "it must be finite.");
  if (model.support().lower < 0 && (k < 0 || k != std::floor(k))) {
    throw std::invalid_argument(start +
                                "a distribution that reaches below 0 has moments only for k = 0, 1, 2, ...");
  }
}

double divergence(const Model& model, double k, double direction) {
  const bool at_zero = k < 0 && direction < 0;
  if (k <= 0 && !at_zero) return 0;
  const double index = at_zero ? index_at_zero(model) : tail_index(model, direction);
  if (std::abs(k) < index * (1 - index_rounding)) return 0;
  return k > 0 && direction < 0 && std::fmod(k, 2) != 0 ? -infinity : infinity;
}

Expectation raw_moment(const Model& model, double reference, double k, double level, double end) {
  const double last_offset = log_ratio(std::abs(end), reference);
  const Integrand power = [&](const Ages& at, double* log_size, double* sign) {
    for (std::size_t i = 0; i < at.size; ++i) {
      // By rounding, the last level may fall on the far side of a gap.
      log_size[i] = k * (at.age[i] > end ? last_offset : at.offset[i]);
      if (std::min(at.age[i], end) < 0 && std::fmod(k, 2) != 0) sign[i] = -1;
    }
  };
  Expectation result = expectation(model, reference, power, {-infinity, level});
  if (const double lost = k < 0 ? lost_near_zero(model, reference, k) : 0; lost > 0)
    result.error += std::exp(std::log(lost) - result.log_size());
  return result;
}

double moment_by_quadrature(const Model& model, double k) {
  check_order(model, k);
  if (k == 0) return 1;
  if (const double infinite = total_divergence(model, k); infinite != 0) return infinite;
  const double reference = typical_age(model);
  return raw_moment(model, reference, k).value(k * std::log(reference));
}

double moment(const Model& model, double k) {
  if (!std::isfinite(k) || model.support().lower < 0) check_order(model, k);
  if (k == 0) return 1;
  if (const auto closed = model.family().moment(k, model.values().data())) return *closed;
  if (const auto affine = model.family().affine(model.values().data()); affine && k == 1) {
    return affine->shift + affine->factor * moment(model.base_of(*affine), 1);
  }
  const Populations blend = populations(model);
  if (blend.parts.empty() || (k > 0 ? some_never_fail(model) : blend.dead_at_zero > 0))
    return moment_by_quadrature(model, k);
  double sum = 0;
  for (std::size_t i = 0; i < blend.parts.size(); ++i) sum += blend.weights[i] * moment(blend.parts[i], k);
  // A rare part's moment may overflow where its share of the whole does not.
  return std::isfinite(sum) ? sum : moment_by_quadrature(model, k);
}

double variance(const Model& model) { return spread(model, 1); }
double standard_deviation(const Model& model) { return spread(model, 0.5); }
double skewness(const Model& model) { return standardised(model, 3); }
double kurtosis(const Model& model) { return standardised(model, 4); }

}  // namespace pywb::core

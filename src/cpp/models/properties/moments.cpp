#include "models/properties/moments.hpp"

#include <stdexcept>

#include "models/properties/expectation.hpp"
#include "numerics/scalar.hpp"
#include "numerics/text.hpp"

namespace pywb {
namespace {

// An order within rounding error of a tail's index counts as equal to it, where the moment diverges.
constexpr double index_rounding = 1e-13;

// The a in S(t) ~ t^-a at infinity (direction 1), or in F(t) ~ t^a at zero (direction -1), read far out in
// the tail.
double tail_index(const Model& model, double direction) {
  const Support support = model.support();
  if (direction > 0 ? support.upper < infinity : support.lower > 0) return infinity;
  if (const auto affine = model.family().affine(model.values().data());
      affine && (direction > 0 || affine->shift == 0)) {
    return tail_index(model.base_of(*affine), direction);
  }
  const double reach = model.family().is_life() ? 0x1p50 : 350;
  const Probe near = model.probe(1, direction * reach), far = model.probe(1, direction * 2 * reach);
  const double fall = direction > 0 ? near.log_sf - far.log_sf : near.log_cdf - far.log_cdf;
  return std::isnan(fall) ? infinity : fall / reach;
}

Expectation raw_moment(const Model& model, double reference, double k) {
  return expectation(model, reference, [k](const Ages& at, double* log_size, double* sign) {
    for (std::size_t i = 0; i < at.size; ++i) {
      log_size[i] = k * at.offset[i];
      if (at.age[i] < 0 && std::fmod(k, 2) != 0) sign[i] = -1;
    }
  });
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
  if (const auto affine = model.family().affine(model.values().data())) {
    return spread(model.base_of(*affine), power) * std::pow(affine->factor, 2 * power);
  }
  if (diverges(model, 2)) return infinity;
  const Central central(model);
  const Expectation second = central.of_order(2);
  return Expectation{std::pow(second.factor, power), power * second.exponent, second.error}.value(
      2 * power * central.log_unit());
}

double standardised(const Model& model, int k) {
  if (const auto affine = model.family().affine(model.values().data()))
    return standardised(model.base_of(*affine), k);
  if (diverges(model, k)) return infinity;
  const Central central(model);
  const Expectation second = central.of_order(2);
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

bool diverges(const Model& model, double k) {
  return k != 0 && std::abs(k) >= tail_index(model, k > 0 ? 1 : -1) * (1 - index_rounding);
}

double moment_by_quadrature(const Model& model, double k) {
  check_order(model, k);
  if (k == 0) return 1;
  if (diverges(model, k)) return infinity;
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
  return moment_by_quadrature(model, k);
}

double variance(const Model& model) { return spread(model, 1); }
double standard_deviation(const Model& model) { return spread(model, 0.5); }
double skewness(const Model& model) { return standardised(model, 3); }
double kurtosis(const Model& model) { return standardised(model, 4); }

}  // namespace pywb

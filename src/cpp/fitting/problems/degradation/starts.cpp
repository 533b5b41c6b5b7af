// Starting values. Given one number for its shape, each form of path is a straight line in some
// transformation, whose slope is the unit's rate. The shape is the best of a few, and the rates are regressed
// on the stresses.
#include <algorithm>
#include <cmath>
#include <numeric>

#include "fitting/problems/degradation/setting.hpp"

namespace pywb::core {
namespace {

// Noise can make a slow unit's rate negative. It is taken as at least this share of the mean.
constexpr double least_rate = 0.02;
// No spread starts below this share of what it is the spread of.
constexpr double least_spread = 0.02;

class Straightener {
 public:
  Straightener(const PathSetting& setting, double shape)
      : setting_(setting), form_(setting.model.form), shape_(shape) {
    double mean = 0;
    for (std::size_t u = 0; u < setting.units(); ++u) {
      double across = 0, squares = 0;
      for (std::size_t i = setting.first(u); i < setting.first(u + 1); ++i) {
        across += run(u, i) * rise(u, i);
        squares += run(u, i) * run(u, i);
      }
      weights.push_back(squares > 0 ? 1 : 0);
      rates.push_back(squares > 0 ? across / squares : 0);
      mean += std::abs(rates.back()) / double(setting.units());
    }
    for (std::size_t u = 0; u < setting.units(); ++u) {
      rates[u] = weights[u] > 0 ? std::max(rates[u], least_rate * mean) : mean;
      for (std::size_t i = setting.first(u); i < setting.first(u + 1); ++i)
        squares_left += std::pow(setting.y[i] - path(u, i), 2);
    }
  }

  Vector rates, weights;
  double squares_left = 0;

 private:
  double run(std::size_t u, std::size_t i) const {
    if (setting_.is_process()) return setting_.t[i] - setting_.t[setting_.first(u)];
    return form_ == PathForm::power || setting_.is_destructive() ? std::pow(setting_.t[i], shape_)
                                                                 : setting_.t[i];
  }

  double start(std::size_t u) const { return setting_.follows_first() ? setting_.y[setting_.first(u)] : 0; }

  double rise(std::size_t u, std::size_t i) const {
    const double y = setting_.y[i];
    if (form_ == PathForm::asymptotic) return -std::log1p(-y / shape_);
    return form_ == PathForm::paris ? (std::exp(-shape_ * start(u)) - std::exp(-shape_ * y)) / shape_
                                    : y - start(u);
  }

  double path(std::size_t u, std::size_t i) const {
    const double line = rates[u] * run(u, i);
    if (form_ == PathForm::asymptotic) return -shape_ * std::expm1(-line);
    return form_ == PathForm::paris ? -std::log(std::exp(-shape_ * start(u)) - shape_ * line) / shape_
                                    : start(u) + line;
  }

  const PathSetting& setting_;
  PathForm form_;
  double shape_;
};

double best_shape(const PathSetting& setting) {
  const double furthest = std::max(*std::max_element(setting.y.begin(), setting.y.end()), 1e-12);
  Vector shapes{setting.model.time_power};
  if (setting.model.form == PathForm::power) shapes = {1, 0.15, 0.3, 0.5, 0.7, 1.4, 2, 3, 5};
  if (setting.model.form == PathForm::asymptotic) shapes = {1.5, 1.02, 1.1, 1.25, 2, 3, 6};
  if (setting.model.form == PathForm::paris) shapes = {0.01, -4, -2, -1, 0.5, 1, 1.5, 2, 3, 5};
  double best = not_a_number, least = infinity;
  for (double shape : shapes) {
    if (setting.model.form == PathForm::asymptotic) shape *= furthest;
    if (setting.model.form == PathForm::paris) shape /= furthest;
    const double left = Straightener(setting, shape).squares_left;
    if (!(left < least) && !std::isnan(best)) continue;
    best = shape;
    least = std::isnan(left) ? infinity : left;
  }
  return best;
}

// The logarithm of the rate is centre - power * gain.
struct RateLaw {
  double centre, spread;
  Vector slopes;
};

RateLaw rate_law(const PathSetting& setting, const Straightener& lines, double power) {
  const auto& terms = setting.model.terms;
  Vector slopes(terms.size()), sums(terms.size() + 1), x(terms.size() + 1, 1);
  Matrix products(terms.size() + 1);
  for (std::size_t k = 0; k < terms.size(); ++k) {
    if (!std::isnan(terms[k].stress.fixed))
      slopes[k] = terms[k].stress.fixed * setting.spreads[k] / setting.model.time_power;
  }
  for (std::size_t u = 0; u < setting.units(); ++u) {
    // A specimen that has hardly aged says little about the rate.
    const double weight =
        lines.weights[u] *
        (setting.is_destructive() ? std::pow(lines.rates[u] * std::pow(setting.t[u], power), 2) : 1);
    for (std::size_t k = 0; k < terms.size(); ++k)
      x[k + 1] = std::isnan(terms[k].stress.fixed) ? -power * terms[k].values[u] : 0;
    for (std::size_t i = 0; i < x.size(); ++i) {
      sums[i] += weight * x[i] * (std::log(lines.rates[u]) + power * setting.gain(u, slopes.data()));
      for (std::size_t k = 0; k < x.size(); ++k) products(i, k) += weight * x[i] * x[k];
    }
  }
  for (std::size_t k = 0; k < terms.size(); ++k) {
    if (!std::isnan(terms[k].stress.fixed)) products(k + 1, k + 1) = products(0, 0);
  }
  constexpr double least_pivot = 1e-9;
  Ldlt factors;
  if (!factors.factor(products, 0, least_pivot * power * power * products(0, 0)))
    throw NoMaximumError(
        "among the units that have aged, the stresses do not vary apart from each other, so "
        "their effects cannot be estimated.");
  factors.solve(sums.data());
  RateLaw law{sums[0], 0, slopes};
  for (std::size_t k = 0; k < terms.size(); ++k) law.slopes[k] += sums[k + 1];
  for (std::size_t u = 0; u < setting.units(); ++u)
    law.spread +=
        lines.weights[u] *
        std::pow(std::log(lines.rates[u]) - law.centre + power * setting.gain(u, law.slopes.data()), 2);
  law.spread = std::max(
      std::sqrt(law.spread / std::accumulate(lines.weights.begin(), lines.weights.end(), 0.0)), least_spread);
  return law;
}

// The root mean square of what a common rate leaves: of each increment in unit time, or of each specimen.
double spread_about(const PathSetting& setting, const RateLaw& law) {
  double squares = 0, count = 0;
  for (std::size_t u = 0; u < setting.units(); ++u) {
    const double speed = std::exp(-setting.gain(u, law.slopes.data()));
    for (std::size_t i = setting.first_observed(u); i < setting.first(u + 1); ++i, ++count) {
      const bool is_step = setting.is_process();
      const double time =
          std::pow(speed * (setting.t[i] - (is_step ? setting.t[i - 1] : 0)), setting.model.time_power);
      const double left = setting.y[i] - (is_step ? setting.y[i - 1] : 0) - std::exp(law.centre) * time;
      squares += left * left / (is_step ? time : 1);
    }
  }
  return std::sqrt(squares / count);
}

}  // namespace

PathStart path_start(const PathSetting& setting) {
  const PathForm form = setting.model.form;
  const double shape = best_shape(setting);
  const Straightener lines(setting, shape);
  const RateLaw law =
      rate_law(setting, lines, form == PathForm::power || setting.is_destructive() ? shape : 1);
  const double rate = std::exp(law.centre);
  const double error = setting.has_random_paths() ? std::sqrt(lines.squares_left / double(setting.y.size()))
                                                  : spread_about(setting, law);
  // Readings are seldom known to more digits than this.
  constexpr double least_error = 1e-9;
  if (!(error > least_error * rate))
    throw NoMaximumError(
        "the readings lie exactly on their paths, so there is no error to estimate. Take each "
        "unit's age at the threshold as its life.");

  PathStart start;
  const double first = form == PathForm::asymptotic ? std::log(shape) : form == PathForm::paris ? shape : 0;
  if (setting.is_straight()) start.values = {0, error, rate, rate * law.spread, 0};
  if (form == PathForm::power) start.values = {0, error, law.centre, law.spread, 0, shape};
  if (form == PathForm::asymptotic) start.values = {first, 0.2, law.centre, law.spread, 0};
  if (form == PathForm::paris) start.values = {first, 0.2 * (1 + std::abs(first)), law.centre, law.spread, 0};
  if (form == PathForm::wiener) start.values = {rate, error};
  if (form == PathForm::gamma) start.values = {rate, std::pow(rate / error, 2)};
  if (setting.is_destructive()) {
    const double skew = form != PathForm::weibull_loss ? 0 : setting.range > 0 ? -1 : 1;
    start.values = {0, rate, error, shape, skew};
  }
  start.values.insert(start.values.end(), law.slopes.begin(), law.slopes.end());
  if (!setting.has_random_paths()) return start;
  start.values.push_back(error);
  for (double own : lines.rates)
    start.coefficients.push_back({first, setting.is_straight() ? own : std::log(own)});
  return start;
}

}  // namespace pywb::core

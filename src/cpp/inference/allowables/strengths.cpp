#include "inference/allowables/strengths.hpp"

#include <cmath>

#include "models/compositions/compositions.hpp"
#include "models/families/weibull.hpp"
#include "numerics/roots.hpp"
#include "numerics/scalar.hpp"

namespace pywb::core {
namespace {

struct Node {
  double value, weight;
};

// The trapezoidal rule for a chi-squared variable, in its logarithm. Its step is a share of that's spread.
std::vector<Node> chi_squared_nodes(double freedom, double share_of_spread) {
  constexpr double negligible = 21;
  if (freedom == 0) return {{1, 1}};
  const double step = share_of_spread * std::min(std::sqrt(2 / freedom), 1.0);
  std::vector<Node> nodes;
  double total = 0;
  for (double side : {1.0, -1.0}) {
    for (double x = side > 0 ? 0 : -step;; x += side * step) {
      const double fall = freedom / 2 * (std::expm1(x) - x);
      if (fall > negligible) break;
      nodes.push_back({freedom * std::exp(x), std::exp(-fall)});
      total += nodes.back().weight;
    }
  }
  for (Node& node : nodes) node.weight /= total;
  return nodes;
}

// How far below the mean the basis value lies. The means of `count` batches have the sum of squares
// `between`, and `within` is that which the units add to their variance, with `freedom` degrees.
double pivotal_distance(double count, double between, double within, double freedom, double share) {
  constexpr double fine_step = 0.2, coarse_step = 0.35;
  struct Part {
    double centre, spread, weight;
  };
  const double z = normal_deviate(1 - share),
               unit = std::sqrt(between / (count - 1) + (freedom ? within / freedom : 0));
  const std::vector<Node> of_units = chi_squared_nodes(freedom, coarse_step);
  std::vector<Part> parts;
  for (const Node& u : chi_squared_nodes(count - 1, freedom ? coarse_step : fine_step)) {
    for (const Node& v : of_units) {
      parts.push_back({z * std::sqrt(between / u.value + within / v.value) / unit,
                       std::sqrt(between / (u.value * count)) / unit + 1e-9, u.weight * v.weight});
    }
  }
  const auto covered = [&](const double* x, std::size_t, double* value, double* slope) {
    *value = *slope = 0;
    for (const Part& part : parts) {
      const double own = (*x - part.centre) / part.spread;
      *value += part.weight * (own > 8 ? 1 : own < -8 ? 0 : normal_cdf(own));
      if (std::abs(own) < 8)
        *slope += part.weight * std::exp(-own * own / 2) / (part.spread * std::sqrt(2 * pi));
    }
  };
  double distance = 1.5 * z;
  solve_rising(covered, 0, 1e4, &basis_confidence, 1, &distance);
  return distance * unit;
}

// Its distribution at the age -log(1 - x) is the beta's at x.
Model beta_in_ages(double a, double b) {
  static const FamilyPtr family = beta_generated(exponential());
  return Model(family, {1, a, b});
}

}  // namespace

SampleMoments::SampleMoments(const Vector& values) {
  for (double value : values) {
    const double change = value - mean;
    mean += change / ++count;
    squares += change * (value - mean);
  }
}

double SampleMoments::deviation() const { return std::sqrt(squares / (count - 1)); }

Vector pooled_values(const Batches& batches) {
  Vector all;
  for (const Vector& batch : batches) all.insert(all.end(), batch.begin(), batch.end());
  return all;
}

Batches logs_of(Batches batches) {
  for (Vector& batch : batches) {
    for (double& value : batch) value = std::log(value);
  }
  return batches;
}

Anova::Anova(const Batches& given) : batches(double(given.size())) {
  const SampleMoments whole(pooled_values(given));
  count = whole.count;
  mean = whole.mean;
  for (const Vector& batch : given) {
    const SampleMoments own(batch);
    sizes.push_back(own.count);
    means.push_back(own.mean);
    between += own.count * std::pow(own.mean - mean, 2);
    within += own.squares;
  }
}

double tolerance_factor(double count, double share) {
  return pivotal_distance(count, count - 1, 0, 0, share);
}

double pivotal_basis(const Batches& batches, double share) {
  if (batches.size() == 1) {
    const SampleMoments own(batches[0]);
    return own.mean - tolerance_factor(own.count, share) * own.deviation();
  }
  const Anova sums(batches);
  const SampleMoments means(sums.means);
  double in_means = 0;  // The share of the variance within batches that their means carry.
  for (double size : sums.sizes) in_means += 1 / (size * sums.batches);
  return means.mean - pivotal_distance(sums.batches, means.squares, (1 - in_means) * sums.within,
                                       sums.count - sums.batches, share);
}

double beta_cdf(double x, double a, double b) {
  return x < 1 ? beta_in_ages(a, b)(Function::cdf, -std::log1p(-x)) : 1;
}

double beta_above(double chance, double a, double b) {
  return -std::expm1(-beta_in_ages(a, b)(Function::isf, chance));
}

}  // namespace pywb::core

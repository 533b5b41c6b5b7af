#include "inference/posterior/local_series.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "numerics/random.hpp"
#include "numerics/scalar.hpp"

namespace pywb::core {
namespace {

// The derivatives of the information are differences over this many standard errors.
constexpr double difference = 2;
// The edge lies this far beyond the typical distance from the peak. Less than 1e-7 of the posterior is
// outside it.
constexpr double further = 4.5;
// The error grows at least as the fourth power of the distance, so where the posterior lies it is below 1e-3.
constexpr double tolerance_at_the_edge = 0.02;
constexpr std::size_t checks_for_each_axis = 16, most_axes = 16;

double quadratic(const Matrix& matrix, const Vector& z) {
  double sum = 0;
  for (std::size_t i = 0; i < z.size(); ++i) {
    for (std::size_t k = 0; k < z.size(); ++k) sum += matrix(i, k) * z[i] * z[k];
  }
  return sum;
}

}  // namespace

std::optional<LocalSeries> LocalSeries::of(LocalLikelihood& local) {
  LocalSeries series;
  const std::vector<std::size_t>& places = series.places_ = local.inside();
  const std::size_t n = places.size();
  const std::vector<Objective::Coordinate>& coordinates = local.parameterization().coordinates();
  const auto is_free = [](const Objective::Coordinate& one) { return !one.held; };
  if (n > most_axes || std::size_t(std::count_if(coordinates.begin(), coordinates.end(), is_free)) != n)
    return {};
  Matrix information(n);
  for (std::size_t i = 0; i < n; ++i) {
    for (std::size_t k = 0; k < n; ++k) information(i, k) = local.peak().information(places[i], places[k]);
  }
  std::optional<Matrix> root = cholesky(information);
  if (!root) return {};
  series.root_ = std::move(*root);
  series.centre_ = local.point();
  series.peak_ = local.peak().value;
  series.radius_ = std::sqrt(double(n)) + further;
  // The move of the coordinates for a unit step along each axis.
  std::vector<Vector> axes(n, Vector(n));
  for (std::size_t a = 0; a < n; ++a) {
    for (std::size_t i = a + 1; i-- > 0;) {
      double left = i == a;
      for (std::size_t k = i + 1; k <= a; ++k) left -= series.root_(k, i) * axes[a][k];
      axes[a][i] = left / series.root_(i, i);
    }
  }
  Evaluation there;
  const auto evaluate = [&](const Vector& z) {
    check_interrupt();
    Vector point = series.centre_;
    for (std::size_t i = 0; i < n; ++i) {
      for (std::size_t a = 0; a < n; ++a) point[places[i]] += z[a] * axes[a][i];
      if (local.parameterization().place(places[i], point[places[i]]) != Parameterization::Place::inside)
        return false;
    }
    local.objective().evaluate(point, there);
    return std::isfinite(there.value);
  };
  for (std::size_t a = 0; a < n; ++a) {
    double& slope = series.slopes_.emplace_back(0);
    for (std::size_t i = 0; i < n; ++i) slope += local.peak().gradient[places[i]] * axes[a][i];
    Matrix &third = series.third_.emplace_back(n), &fourth = series.fourth_.emplace_back(n);
    for (double side : {-1.0, 1.0}) {
      Vector z(n);
      z[a] = side * difference;
      if (!evaluate(z)) return {};
      for (std::size_t b = 0; b < n; ++b) {
        for (std::size_t c = 0; c < n; ++c) {
          double change = b == c ? -1 : 0;
          for (std::size_t i = 0; i <= b; ++i) {
            for (std::size_t k = 0; k <= c; ++k)
              change += axes[b][i] * there.information(places[i], places[k]) * axes[c][k];
          }
          third(b, c) += side * change / (2 * difference);
          // A term is counted once for each order of its four axes, and is found once for each axis that it
          // repeats.
          const int repeats = (b == a) + (c == a);
          fourth(b, c) += change / (difference * difference) *
                          (repeats == 2   ? 1
                           : repeats == 1 ? 2
                           : b == c       ? 3
                                          : 6);
        }
      }
    }
  }
  Random random(0, 0);
  for (std::size_t k = 0; k < checks_for_each_axis * n; ++k) {
    Vector z(n);
    for (double& own : z) own = normal_deviate(random.uniform());
    const double factor = series.radius_ / std::sqrt(std::inner_product(z.begin(), z.end(), z.begin(), 0.0));
    for (double& own : z) own *= factor;
    if (!evaluate(z) || !(std::abs(there.value - series.value_at(z)) < tolerance_at_the_edge)) return {};
  }
  return series;
}

double LocalSeries::value_at(const Vector& z) const {
  double value = peak_;
  for (std::size_t a = 0; a < z.size(); ++a)
    value +=
        z[a] * (slopes_[a] - z[a] / 2 - quadratic(third_[a], z) / 6 - z[a] * quadratic(fourth_[a], z) / 24);
  return value;
}

std::optional<double> LocalSeries::at(const Vector& point) const {
  Vector z(places_.size());
  for (std::size_t a = 0; a < z.size(); ++a) {
    for (std::size_t i = a; i < z.size(); ++i)
      z[a] += root_(i, a) * (point[places_[i]] - centre_[places_[i]]);
  }
  if (!(std::inner_product(z.begin(), z.end(), z.begin(), 0.0) <= radius_ * radius_)) return {};
  return value_at(z);
}

}  // namespace pywb::core

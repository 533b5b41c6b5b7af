#include "inference/posterior/student_mixture.hpp"

#include <algorithm>
#include <numeric>

#include "numerics/scalar.hpp"
#include "numerics/simd/dispatch.hpp"

namespace pywb::core {
namespace {

// A part with less than this share of the weight is dropped.
constexpr double least_share = 0.004;
// A new part is fitted to this share of the points, and starts with this share of the mixture.
constexpr double heaviest_points = 0.04, new_share = 0.2;

// Two standard normal values, by Marsaglia's polar method.
std::pair<double, double> normal_pair(Random& random) {
  for (;;) {
    const double x = 2 * random.uniform() - 1, y = 2 * random.uniform() - 1, square = x * x + y * y;
    if (square >= 1) continue;
    const double factor = std::sqrt(-2 * std::log(square) / square);
    return {x * factor, y * factor};
  }
}

struct Moments {
  Vector mean;
  Matrix covariance;
};

// The weights must sum to 1.
Moments moments_of(const Points& points, const double* weights) {
  const std::size_t dimension = points.dimension(), count = points.size();
  const simd::Kernels& kernels = simd::kernels();
  Points centred = points;
  std::vector<const double*> columns;
  for (std::size_t i = 0; i < dimension; ++i) columns.push_back(centred.column(i));
  Moments found{Vector(dimension), Matrix(dimension)};
  kernels.cross_products(weights, columns.data(), dimension, count, found.mean.data());
  Vector weighted(count), ones(count, 1);
  for (std::size_t i = 0; i < dimension; ++i) {
    kernels.add_multiple(-found.mean[i], ones.data(), count, centred.column(i));
    kernels.multiply(weights, centred.column(i), count, weighted.data());
    kernels.cross_products(weighted.data(), columns.data(), i + 1, count, &found.covariance(i, 0));
    for (std::size_t k = 0; k < i; ++k) found.covariance(k, i) = found.covariance(i, k);
  }
  return found;
}

double normalise(Vector& weights) {
  const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
  for (double& weight : weights) weight /= total;
  return total;
}

}  // namespace

double effective_size(const Vector& weights) {
  const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
  return total > 0 ? total * total / std::inner_product(weights.begin(), weights.end(), weights.begin(), 0.0)
                   : 0;
}

// The degrees of freedom rise with the dimension, or most draws would lie at the wrong distance.
StudentMixture::StudentMixture(std::size_t dimension)
    : dimension_(dimension), freedom_(2 * std::ceil(3 + double(dimension) / 3)) {}

void StudentMixture::add(double share, Vector centre, const Matrix& spread) {
  if (std::optional<Matrix> root = cholesky(spread))
    parts_.push_back({share, std::move(centre), spread, std::move(*root)});
}

double StudentMixture::total_share() const {
  double total = 0;
  for (const Part& part : parts_) total += part.share;
  return total;
}

void StudentMixture::offset(const Part& part, Random& random, Vector& step) const {
  step.resize(dimension_ + 1);
  for (std::size_t i = 0; i < dimension_; i += 2) std::tie(step[i], step[i + 1]) = normal_pair(random);
  double product = 1;  // Its logarithm is minus half a chi-squared.
  for (double k = 0; k < freedom_; k += 2) product *= random.uniform();
  const double stretch = std::sqrt(-freedom_ / (2 * std::log(product)));
  for (std::size_t i = dimension_; i-- > 0;) {
    double sum = 0;
    for (std::size_t k = 0; k <= i; ++k) sum += part.root(i, k) * step[k];
    step[i] = stretch * sum;
  }
}

Points StudentMixture::draw(Random& random, std::size_t count) const { return draw(random, count, true); }
Points StudentMixture::draw_steps(Random& random, std::size_t count) const {
  return draw(random, count, false);
}

Points StudentMixture::draw(Random& random, std::size_t count, bool from_centres) const {
  Points points(dimension_, count);
  const double total = total_share();
  Vector step;
  for (std::size_t k = 0; k < count; ++k) {
    auto part = parts_.begin();
    for (double u = random.uniform() * total; part + 1 < parts_.end() && (u -= part->share) > 0;) ++part;
    offset(*part, random, step);
    for (std::size_t i = 0; i < dimension_; ++i)
      points.column(i)[k] = (from_centres ? part->centre[i] : 0) + step[i];
  }
  return points;
}

Points StudentMixture::draw_evenly(Random& random, std::size_t count) const {
  const std::size_t pairs = count / 2;
  Points points(dimension_, 2 * pairs);
  const double spacing = total_share() / double(pairs);
  double left = random.uniform() * spacing;
  Vector step;
  auto part = parts_.begin();
  for (std::size_t k = 0; k < pairs; ++k, left += spacing) {
    for (; part + 1 < parts_.end() && left > part->share; ++part) left -= part->share;
    offset(*part, random, step);
    for (std::size_t i = 0; i < dimension_; ++i) {
      points.column(i)[2 * k] = part->centre[i] + step[i];
      points.column(i)[2 * k + 1] = part->centre[i] - step[i];
    }
  }
  return points;
}

// For each part, a column with its share of the density at each point.
Points StudentMixture::shares_of_density(const Points& points, Vector& log_density) const {
  const simd::Kernels& kernels = simd::kernels();
  const std::size_t count = points.size();
  const double dimension = double(dimension_), power = (freedom_ + dimension) / 2;
  const double constant =
      log_gamma(power) - log_gamma(freedom_ / 2) - dimension / 2 * std::log(freedom_ * pi);
  Points shares(parts_.size(), count), standard(dimension_, count);
  Vector highest(count, -infinity), square(count);
  for (std::size_t j = 0; j < parts_.size(); ++j) {
    const Part& part = parts_[j];
    double* const own = shares.column(j);
    double log_height = constant + std::log(part.share / total_share());
    for (std::size_t i = 0; i < dimension_; ++i) {
      double* const z = standard.column(i);
      const double inverse = 1 / part.root(i, i);
      std::fill_n(z, count, -part.centre[i] * inverse);
      kernels.add_multiple(inverse, points.column(i), count, z);
      for (std::size_t k = 0; k < i; ++k)
        kernels.add_multiple(-part.root(i, k) * inverse, standard.column(k), count, z);
      kernels.multiply(z, z, count, square.data());
      kernels.add_multiple(1 / freedom_, square.data(), count, own);
      log_height += std::log(inverse);
    }
    kernels.log1p(own, count, own);
    for (std::size_t k = 0; k < count; ++k) {
      own[k] = log_height - power * own[k];
      highest[k] = std::max(highest[k], own[k]);
    }
  }
  Vector total(count);
  for (std::size_t j = 0; j < parts_.size(); ++j) {
    kernels.add_multiple(-1, highest.data(), count, shares.column(j));
    kernels.exp(shares.column(j), count, shares.column(j));
    kernels.add_multiple(1, shares.column(j), count, total.data());
  }
  log_density.resize(count);
  kernels.log(total.data(), count, log_density.data());
  kernels.add_multiple(1, highest.data(), count, log_density.data());
  for (double& sum : total) sum = 1 / sum;
  for (std::size_t j = 0; j < parts_.size(); ++j)
    kernels.multiply(shares.column(j), total.data(), count, shares.column(j));
  return shares;
}

Vector StudentMixture::log_density(const Points& points) const {
  Vector found;
  shares_of_density(points, found);
  return found;
}

void StudentMixture::cover_heaviest(const Points& points, const Vector& weights) {
  const auto few = std::max(std::size_t(heaviest_points * double(weights.size())), 2 * dimension_);
  if (few >= weights.size()) return;
  Vector heaviest = weights;
  std::nth_element(heaviest.begin(), heaviest.begin() + std::ptrdiff_t(few), heaviest.end(),
                   std::greater<>());
  const double least = heaviest[few];
  for (std::size_t k = 0; k < weights.size(); ++k) heaviest[k] = std::max(weights[k] - least, 0.0);
  if (!(normalise(heaviest) > 0)) return;
  Moments moments = moments_of(points, heaviest.data());
  // A few points have too thin a covariance, so some of the main part's is added.
  const Part& main = *std::max_element(parts_.begin(), parts_.end(),
                                       [](const Part& a, const Part& b) { return a.share < b.share; });
  const double borrowed = double(dimension_) / (double(dimension_) + effective_size(heaviest));
  for (std::size_t i = 0; i < dimension_ * dimension_; ++i)
    moments.covariance.data()[i] += borrowed * main.spread.data()[i];
  add(new_share * total_share(), std::move(moments.mean), moments.covariance);
}

void StudentMixture::refit(const Points& points, const Vector& weights) {
  Vector log_density, own(points.size());
  const Points shares = shares_of_density(points, log_density);
  const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
  StudentMixture next(dimension_);
  for (std::size_t j = 0; j < parts_.size(); ++j) {
    simd::kernels().multiply(shares.column(j), weights.data(), own.size(), own.data());
    const double share = normalise(own) / total;
    if (!(share > least_share)) continue;
    Moments moments = moments_of(points, own.data());
    // The old part counts as a few points more, so that one with few of its own cannot collapse.
    const double kept = double(dimension_ + 2) / (double(dimension_ + 2) + effective_size(own));
    const Part& old = parts_[j];
    for (std::size_t i = 0; i < dimension_; ++i) {
      for (std::size_t k = 0; k < dimension_; ++k) {
        const double moved = (moments.mean[i] - old.centre[i]) * (moments.mean[k] - old.centre[k]);
        moments.covariance(i, k) =
            (1 - kept) * (moments.covariance(i, k) + kept * moved) + kept * old.spread(i, k);
      }
    }
    for (std::size_t i = 0; i < dimension_; ++i) moments.mean[i] += kept * (old.centre[i] - moments.mean[i]);
    next.add(share, std::move(moments.mean), moments.covariance);
  }
  if (next.size() > 0) *this = std::move(next);
}

}  // namespace pywb::core

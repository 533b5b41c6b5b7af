#include "numerics/jets.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "numerics/simd/dispatch.hpp"

namespace pywb::core {

Exprs derivatives_of(Expr term, const Exprs& variables) {
  Exprs results{term};
  for (Expr variable : variables) results.push_back(derivative(term, variable));
  for (std::size_t i = 0; i < variables.size(); ++i) {
    for (std::size_t k = 0; k <= i; ++k) results.push_back(derivative(results[1 + i], variables[k]));
  }
  return results;
}

Jets::Jets(std::size_t variables, std::size_t points)
    : variables_(variables), points_(points), cells_(columns() * points) {}

Jets::Jets(const Program& program, const double* settings, const std::vector<const double*>& inputs,
           std::size_t variables, std::size_t points)
    : Jets(variables, points) {
  std::vector<double*> results;
  for (std::size_t c = 0; c < columns(); ++c) results.push_back(column(c));
  if (points > 0) program.map_columns(settings, inputs.data(), points, results.data());
}

void Jets::add(std::size_t point, double weight, const Jets& other, std::size_t other_point) {
  for (std::size_t c = 0; c < columns(); ++c) column(c)[point] += weight * other.column(c)[other_point];
}

Jets Jets::folded(std::size_t runs) const {
  Jets sums(variables_, points_ / runs);
  for (std::size_t c = 0; c < columns(); ++c) {
    for (std::size_t run = 0; run < runs; ++run)
      simd::kernels().add_multiple(1, column(c) + run * sums.size(), sums.size(), sums.column(c));
  }
  return sums;
}

// The second derivative of either logarithm is minus the square of the first.
void Jets::chain_log(const Vector& slope) {
  for (std::size_t c = 1; c < columns(); ++c)
    simd::kernels().multiply(column(c), slope.data(), points_, column(c));
  for (std::size_t i = 0, c = 1 + variables_; i < variables_; ++i) {
    for (std::size_t k = 0; k <= i; ++k, ++c) {
      for (std::size_t p = 0; p < points_; ++p) column(c)[p] -= column(1 + i)[p] * column(1 + k)[p];
    }
  }
}

void Jets::take_log() {
  Vector slope(points_);
  for (std::size_t p = 0; p < points_; ++p) {
    slope[p] = 1 / cells_[p];
    cells_[p] = cells_[p] > 0 ? std::log(cells_[p]) : -HUGE_VAL;
  }
  chain_log(slope);
}

void Jets::take_log_of_complement() {
  Vector slope(points_);
  for (std::size_t p = 0; p < points_; ++p) {
    slope[p] = -1 / (1 - cells_[p]);
    cells_[p] = cells_[p] < 1 ? std::log1p(-cells_[p]) : -HUGE_VAL;
  }
  chain_log(slope);
}

// The gradient is the mean of the gradients, each weighted by its share of the sum. The Hessian is the mean
// of the Hessians, and the covariance of the gradients.
Jets Jets::log_sums(std::size_t run) const {
  // Beyond this the derivatives of a term may be out of range, and its share is nothing.
  constexpr double negligible = 1e-30;
  Jets found(variables_, points_ / run);
  Vector shares(run);
  for (std::size_t p = 0; p < found.size(); ++p) {
    const std::size_t first = p * run;
    double highest = -HUGE_VAL;
    for (std::size_t q = 0; q < run; ++q) highest = std::max(highest, value(first + q));
    for (std::size_t q = 0; q < run; ++q)
      shares[q] = value(first + q) > -HUGE_VAL ? value(first + q) - highest : -HUGE_VAL;
    simd::kernels().exp(shares.data(), run, shares.data());
    const double total = std::accumulate(shares.begin(), shares.end(), 0.0);
    found.column(0)[p] = highest + std::log(total);
    for (std::size_t q = 0; q < run && variables_; ++q) {
      for (std::size_t i = 1; i <= variables_ && shares[q] > negligible; ++i)
        found.column(i)[p] += shares[q] / total * column(i)[first + q];
    }
    for (std::size_t q = 0; q < run && variables_; ++q) {
      if (!(shares[q] > negligible)) continue;
      const auto deviation = [&](std::size_t i) { return column(1 + i)[first + q] - found.column(1 + i)[p]; };
      for (std::size_t i = 0, c = 1 + variables_; i < variables_; ++i) {
        for (std::size_t k = 0; k <= i; ++k, ++c)
          found.column(c)[p] += shares[q] / total * (column(c)[first + q] + deviation(i) * deviation(k));
      }
    }
  }
  return found;
}

void Jets::add_sums(const Vector& weights, Vector& sums) const {
  std::vector<const double*> all;
  for (std::size_t c = 0; c < columns(); ++c) all.push_back(column(c));
  simd::kernels().cross_products(weights.data(), all.data(), all.size(), points_, sums.data());
}

}  // namespace pywb::core

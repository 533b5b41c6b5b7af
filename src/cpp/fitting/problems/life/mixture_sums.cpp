// The coordinates are each part's log shape and log scale, and then the logarithms of weights that need not
// sum to 1.
#include "fitting/problems/life/mixture_sums.hpp"

#include "fitting/block_sums.hpp"
#include "models/compositions/compositions.hpp"
#include "numerics/simd/dispatch.hpp"

namespace pywb::core {
namespace {

constexpr std::size_t most_parts = 8, most_columns = 3 * most_parts;

// The sums are the value, the units, the scores, the kernel's curvatures, and the products of the scores.
void add_rows(const Observations::List& list, simd::Term term, std::size_t from, std::size_t count,
              const simd::Modes& parts, const double* log_shares, double* sums) {
  const simd::Kernels& kernels = simd::kernels();
  const std::size_t width = 3 * parts.size;
  alignas(64) double cells[most_columns][simd::block_points], weights[simd::block_points];
  double* columns[most_columns];
  for (std::size_t k = 0; k < width; ++k) columns[k] = cells[k];
  for (std::size_t first = from; first < from + count; first += simd::block_points) {
    const std::size_t n = std::min(simd::block_points, from + count - first);
    for (std::size_t i = 0; i < n; ++i) {
      weights[i] = list.weight_at(first + i);
      sums[1] += weights[i];
    }
    sums[0] += kernels.mixture_scores({term, &list.log_t[first], nullptr, weights, n}, parts, log_shares,
                                      columns, sums + 2 + width);
    kernels.cross_products(weights, columns, width, n, sums + 2);
    kernels.weighted_products(weights, columns, width, n, sums + 2 + 2 * width);
  }
}

}  // namespace

bool has_mixture_sums(const Parameterization& parameterization) {
  const std::size_t parts = mixed_weibulls(parameterization.family());
  const Vector& held = parameterization.held();
  return parts > 0 && parts <= most_parts &&
         std::all_of(held.begin() + std::ptrdiff_t(2 * parts), held.end(),
                     [](double x) { return std::isnan(x); });
}

void add_mixture_sums(const Observations& rows, const Vector& point, int workers, Evaluation& evaluation) {
  const std::size_t width = point.size(), parts = width / 3;
  double shapes[most_parts], levels[most_parts], log_shares[most_parts], shares[most_parts], whole = 0;
  for (std::size_t j = 0; j < parts; ++j) {
    shapes[j] = std::exp(point[2 * j]);
    levels[j] = -shapes[j] * point[2 * j + 1];
    shares[j] = std::exp(point[2 * parts + j]);
    whole += shares[j];
  }
  const double log_whole = std::log(whole);
  for (std::size_t j = 0; j < parts; ++j) {
    shares[j] /= whole;
    log_shares[j] = point[2 * parts + j] - log_whole;
  }
  Vector sums(2 + width * (2 + width));
  for (Kind kind : {Kind::exact, Kind::after}) {
    sum_in_blocks(rows[kind].size(), sums.size(), workers, sums.data(),
                  [&](std::size_t from, std::size_t n, double* out) {
                    add_rows(rows[kind], kind == Kind::exact ? simd::Term::failure : simd::Term::survival,
                             from, n, {shapes, levels, parts}, log_shares, out);
                  });
  }
  const double units = sums[1], *const scores = &sums[2], *const curvatures = scores + width;
  double* const products = &sums[2 + 2 * width];
  const auto product = [&](std::size_t i, std::size_t k) -> double& { return products[i * width + k]; };
  for (std::size_t j = 0, at = 0; j < parts; ++j, at += 3) {
    product(at, at) -= curvatures[at];
    product(at + 1, at) -= curvatures[at + 1];
    product(at + 1, at + 1) -= curvatures[at + 2];
    for (std::size_t k = 0; k < 3; ++k) product(at + 2, at + k) -= scores[at + k];
    // The weights are divided by their sum.
    for (std::size_t m = 0; m <= j; ++m)
      product(at + 2, 3 * m + 2) += units * shares[j] * ((m == j) - shares[m]);
    evaluation.gradient[2 * parts + j] -= units * shares[j];
  }
  const auto place = [&](std::size_t k) { return k % 3 == 2 ? 2 * parts + k / 3 : k - k / 3; };
  evaluation.value += sums[0];
  for (std::size_t i = 0; i < width; ++i) {
    evaluation.gradient[place(i)] += scores[i];
    for (std::size_t k = 0; k <= i; ++k) {
      evaluation.information(place(i), place(k)) += product(i, k);
      if (k < i) evaluation.information(place(k), place(i)) += product(i, k);
    }
  }
}

}  // namespace pywb::core

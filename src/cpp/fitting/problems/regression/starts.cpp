#include "fitting/problems/regression/starts.hpp"

#include <cmath>

#include "fitting/fitter.hpp"
#include "numerics/simd/dispatch.hpp"
#include "pywb/errors.hpp"

namespace pywb::core {
namespace {

// A start needs no more rows than this, unless it would then miss most of a few failures.
constexpr std::size_t start_rows = 4096;
constexpr double least_shape = 0.1, most_shape = 30;

}  // namespace

Vector line_start(const StressTest& test) {
  const Design& design = test.designs[0];
  const LifeData& data = test.data;
  std::vector<std::size_t> rows;
  Vector y, weight;
  const std::size_t stride = 1 + data.size() / start_rows;
  const bool few = data.failures() < data.units() / 8;
  for (auto* column : {&y, &weight}) column->reserve(data.size() / stride + 1);
  rows.reserve(y.capacity());
  for (std::size_t i = 0, next = 0; i < data.size(); ++i) {
    const Row row = data[i];
    const double age = row.failed() ? std::max(row.lower, 0.0) / 2 + row.upper / 2 : row.lower;
    const bool kept = few && row.failed();
    if (row.count == 0 || !(age > 0) || (i < next && !kept)) continue;
    if (!kept) next = i + stride;
    rows.push_back(i);
    y.push_back(age);
    weight.push_back(kept ? row.count : row.count * double(stride));
  }
  simd::kernels().log(y.data(), y.size(), y.data());
  const std::size_t n = 1 + design.size();
  Vector x(n, 1), solution(n), start(1 + n);
  Matrix products(n);
  double squares = 0;
  for (std::size_t r = 0; r < rows.size(); ++r) {
    for (std::size_t k = 0; k < design.size(); ++k) {
      const StressColumn& column = design[k];
      x[1 + k] = column.stress.stepped || !column.is_on_scale() ? 0 : column.x[rows[r]];
      if (!column.is_free()) {
        y[r] -= column.stress.fixed * column.spread * x[1 + k];
        x[1 + k] = 0;
      }
    }
    squares += weight[r] * y[r] * y[r];
    for (std::size_t i = 0; i < n; ++i) {
      solution[i] += weight[r] * x[i] * y[r];
      for (std::size_t k = 0; k <= i; ++k) products(i, k) += weight[r] * x[i] * x[k];
    }
  }
  const Vector moments = solution;
  const double total = products(0, 0);
  // The small ridge leaves at 0 the slopes that these rows say nothing of.
  Ldlt factors;
  if (factors.factor(products, 1e-9 * total)) factors.solve(solution.data());
  for (std::size_t i = 0; i < n; ++i) squares -= solution[i] * moments[i];
  const double shape =
      std::clamp(log_weibull_deviation / std::sqrt(std::max(squares, 0.0) / total), least_shape, most_shape);
  start[0] = shape;
  start[1] = std::clamp(
      std::exp(solution[0] + (std::log(data.units() / data.failures()) - log_weibull_mean) / shape), 1e-300,
      1e300);
  for (std::size_t k = 0; k < design.size(); ++k)
    start[2 + k] = design[k].is_free() ? solution[1 + k] : design[k].stress.fixed * design[k].spread;
  return start;
}

std::optional<Fit> pooled_fit(const StressTest& test, const Vector& slopes, const FitOptions& options) {
  try {
    Fit fit = Fitter{test.family, options}(at_centre(test.designs[0], slopes.data(), test.data, test.steps));
    if (fit.model.family().signature() == test.family->signature()) return fit;
  } catch (const NoMaximumError&) {
  } catch (const DataError&) {  // The slopes have taken an age out of range.
  }
  return {};
}

std::vector<Vector> slopes_around(const StressTest& test, const Vector& start) {
  std::vector<Vector> all{Vector(start.begin() + 2, start.end())};
  for (std::size_t k = 0; k < test.designs[0].size(); ++k) {
    const StressColumn& column = test.designs[0][k];
    if (!column.is_free()) continue;
    for (double move : column.stress.stepped ? Vector{-4, -1.5, -0.5, 0.5, 1.5, 4} : Vector{-1, 1}) {
      all.push_back(all[0]);
      all.back()[k] += move;
    }
  }
  return all;
}

}  // namespace pywb::core

#include "numerics/matrix.hpp"

#include <algorithm>
#include <cmath>

#include "numerics/constants.hpp"
#include "numerics/simd/dispatch.hpp"

namespace pywb::core {

namespace {

// From this size on, a matrix is eliminated a row at a time by the vector kernels.
constexpr std::size_t long_row = 24;

// The same factors as Ldlt::factor gives, with each pivot's row taken from all the later ones.
bool factor_by_rows(const Matrix& a, double shift, double least_pivot, Matrix& f) {
  const std::size_t n = a.size();
  const simd::Kernels& kernels = simd::kernels();
  for (std::size_t i = 0; i < n; ++i) {
    for (std::size_t j = 0; j <= i; ++j) f(j, i) = a(i, j);
  }
  for (std::size_t j = 0; j < n; ++j) {
    const double pivot = f(j, j) + shift;
    if (!(pivot > least_pivot)) return false;
    f(j, j) = 1 / pivot;
    for (std::size_t i = j + 1; i < n; ++i) {
      f(i, j) = f(j, i) * f(j, j);
      if (f(i, j) != 0) kernels.add_multiple(-f(i, j), &f(j, i), n - i, &f(i, i));
    }
  }
  return true;
}

}  // namespace

bool Ldlt::factor(const Matrix& a, double shift, double least_pivot) {
  const std::size_t n = a.size();
  if (cells_.size() != n) cells_.reset(n);
  if (n >= long_row) return factor_by_rows(a, shift, least_pivot, cells_);
  Matrix& f = cells_;
  for (std::size_t i = 0; i < n; ++i) {
    double pivot = a(i, i) + shift;
    for (std::size_t j = 0; j < i; ++j) {
      double cell = a(i, j);
      for (std::size_t k = 0; k < j; ++k) cell -= f(k, i) * f(j, k);
      f(j, i) = cell;
      f(i, j) = cell * f(j, j);
      pivot -= cell * f(i, j);
    }
    if (!(pivot > least_pivot)) return false;
    f(i, i) = 1 / pivot;
  }
  return true;
}

void Ldlt::solve(double* x) const {
  const std::size_t n = cells_.size();
  for (std::size_t i = 0; i < n; ++i) {
    double sum = x[i];
    for (std::size_t k = 0; k < i; ++k) sum -= cells_(i, k) * x[k];
    x[i] = sum;
  }
  for (std::size_t i = n; i-- > 0;) {
    double sum = x[i] * cells_(i, i);
    for (std::size_t k = i + 1; k < n; ++k) sum -= cells_(k, i) * x[k];
    x[i] = sum;
  }
}

Matrix Ldlt::inverse() const {
  const std::size_t n = cells_.size();
  Matrix result(n);
  for (std::size_t i = 0; i < n; ++i) {
    result(i, i) = 1;
    solve(&result(i, 0));
    for (std::size_t j = 0; j < i; ++j) result(j, i) = result(i, j);
  }
  return result;
}

std::optional<Matrix> cholesky(const Matrix& a) {
  Matrix root(a.size());
  for (std::size_t i = 0; i < a.size(); ++i) {
    for (std::size_t j = 0; j <= i; ++j) {
      double cell = a(i, j);
      for (std::size_t k = 0; k < j; ++k) cell -= root(i, k) * root(j, k);
      if (i == j && !(cell > 0 && cell < infinity)) return {};
      root(i, j) = i == j ? std::sqrt(cell) : cell / root(j, j);
    }
  }
  return root;
}

// Gaussian elimination with partial pivoting.
double solve_with_log_determinant(Matrix a, Vector& x, double* sign) {
  const std::size_t n = a.size();
  double log_size = 0;
  bool negative = false;
  for (std::size_t j = 0; j < n; ++j) {
    std::size_t pivot = j;
    for (std::size_t i = j + 1; i < n; ++i) {
      if (std::abs(a(i, j)) > std::abs(a(pivot, j))) pivot = i;
    }
    if (pivot != j) {
      std::swap_ranges(&a(j, 0), &a(j, 0) + n, &a(pivot, 0));
      std::swap(x[j], x[pivot]);
      negative = !negative;
    }
    log_size += std::log(std::abs(a(j, j)));
    if (a(j, j) < 0) negative = !negative;
    for (std::size_t i = j + 1; i < n; ++i) {
      const double factor = a(i, j) / a(j, j);
      if (n < long_row) {
        for (std::size_t k = j + 1; k < n; ++k) a(i, k) -= factor * a(j, k);
      } else if (factor != 0) {
        simd::kernels().add_multiple(-factor, &a(j, j + 1), n - j - 1, &a(i, j + 1));
      }
      x[i] -= factor * x[j];
    }
  }
  for (std::size_t i = n; i-- > 0;) {
    for (std::size_t k = i + 1; k < n; ++k) x[i] -= a(i, k) * x[k];
    x[i] /= a(i, i);
  }
  if (sign) *sign = negative ? -1 : 1;
  return (negative && !sign) || !std::isfinite(log_size) ? not_a_number : log_size;
}

}  // namespace pywb::core

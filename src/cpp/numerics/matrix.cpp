#include "numerics/matrix.hpp"

namespace pywb::core {

bool Ldlt::factor(const Matrix& a, double shift, double least_pivot) {
  const std::size_t n = a.size();
  if (cells_.size() != n) cells_.reset(n);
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

}  // namespace pywb::core

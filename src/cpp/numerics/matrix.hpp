// Small dense algebra.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

namespace pywb::core {

using Vector = std::vector<double>;

// Square, and stored by rows.
class Matrix {
 public:
  explicit Matrix(std::size_t size = 0, double fill = 0) : size_(size), cells_(size * size, fill) {}

  // Zeroes the matrix at a new size, keeping its memory.
  void reset(std::size_t size) {
    size_ = size;
    cells_.assign(size * size, 0);
  }
  std::size_t size() const { return size_; }
  double& operator()(std::size_t i, std::size_t j) { return cells_[i * size_ + j]; }
  double operator()(std::size_t i, std::size_t j) const { return cells_[i * size_ + j]; }
  const Vector& cells() const { return cells_; }
  double* data() { return cells_.data(); }
  const double* data() const { return cells_.data(); }

 private:
  std::size_t size_;
  Vector cells_;
};

// The factors L D L' of a symmetric matrix.
class Ldlt {
 public:
  // Factors a + shift * I. False if a pivot is not above `least_pivot`; at 0, if it is not positive definite.
  bool factor(const Matrix& a, double shift = 0, double least_pivot = 0);

  // Overwrites x with the solution of A y = x.
  void solve(double* x) const;

  Matrix inverse() const;

 private:
  Matrix cells_;  // L below the diagonal, 1/D on it, and (L D)' above it.
};

// The lower triangular L with L L' = a. Nothing unless a is positive definite.
std::optional<Matrix> cholesky(const Matrix& a);

// Overwrites x with the solution of a y = x, for a matrix that need not be symmetric. Returns the logarithm
// of the determinant, which is NaN if that is not positive. With `sign`, it is that of the determinant's
// size.
double solve_with_log_determinant(Matrix a, Vector& x, double* sign = nullptr);

}  // namespace pywb::core

// Values at many points, each with its gradient and Hessian, for likelihoods that sum over nodes before they
// take a logarithm.
#pragma once

#include "numerics/matrix.hpp"
#include "numerics/tape/program.hpp"

namespace pywb::core {

// The term, its gradient in the variables, and the lower triangle of its Hessian by rows.
Exprs derivatives_of(Expr term, const Exprs& variables);

// There is a column for the values, one for each first derivative, and then the lower triangle of the second
// derivatives by rows. With no variables it holds the values alone.
class Jets {
 public:
  Jets(std::size_t variables, std::size_t points);

  // The program's results must be in the order of the columns.
  Jets(const Program& program, const double* settings, const std::vector<const double*>& inputs,
       std::size_t variables, std::size_t points);

  std::size_t variables() const { return variables_; }
  std::size_t size() const { return points_; }
  std::size_t columns() const { return 1 + variables_ * (variables_ + 3) / 2; }
  double* column(std::size_t c) { return cells_.data() + c * points_; }
  const double* column(std::size_t c) const { return cells_.data() + c * points_; }
  double value(std::size_t point) const { return cells_[point]; }

  void add(std::size_t point, double weight, const Jets& other, std::size_t other_point);

  // Each of `runs` equal parts, which lie end to end, is added to the others point by point.
  Jets folded(std::size_t runs) const;

  // Replaces each x by log x, or by log(1 - x).
  void take_log();
  void take_log_of_complement();

  // For each run of so many points, the logarithm of the sum of their exponentials.
  Jets log_sums(std::size_t run) const;

  // Adds each column's weighted sum to `sums`.
  void add_sums(const Vector& weights, Vector& sums) const;

 private:
  void chain_log(const Vector& slope);

  std::size_t variables_, points_;
  Vector cells_;
};

}  // namespace pywb::core

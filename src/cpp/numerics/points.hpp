// Many points, stored with a column for each coordinate so that work on them runs on vectors.
#pragma once

#include "numerics/matrix.hpp"

namespace pywb::core {

class Points {
 public:
  explicit Points(std::size_t dimension = 0, std::size_t count = 0)
      : dimension_(dimension), count_(count), cells_(dimension * count) {}

  std::size_t dimension() const { return dimension_; }
  std::size_t size() const { return count_; }

  // Coordinate i of every point. The columns lie end to end.
  double* column(std::size_t i) { return cells_.data() + i * count_; }
  const double* column(std::size_t i) const { return cells_.data() + i * count_; }

  Vector operator[](std::size_t k) const {
    Vector point(dimension_);
    for (std::size_t i = 0; i < dimension_; ++i) point[i] = column(i)[k];
    return point;
  }
  void set(std::size_t k, const Vector& point) {
    for (std::size_t i = 0; i < dimension_; ++i) column(i)[k] = point[i];
  }

 private:
  std::size_t dimension_, count_;
  Vector cells_;
};

}  // namespace pywb::core

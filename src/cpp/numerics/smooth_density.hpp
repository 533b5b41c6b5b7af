// A distribution on the real line that is known by its log density and two derivatives at some nodes. Between
// them the log density is the quintic that matches all six values.
#pragma once

#include <array>

#include "numerics/matrix.hpp"

namespace pywb::core {

class SmoothDensity {
 public:
  struct Node {
    double x, value, slope, curvature;
  };

  // At least two nodes, in rising order. The density need not integrate to 1, and is 0 beyond them.
  explicit SmoothDensity(std::vector<Node> nodes);

  double log_total() const { return log_total_; }

  // The share at or below x, and its derivative.
  struct Share {
    double below, density;
  };
  Share at(double x) const;

 private:
  struct Cell {
    double start, width;
    std::array<double, 6> powers;  // The coefficients of the log density, in the share of the width.
    double before;                 // The integral up to its start.

    double density(double share) const;
    double integral(double share) const;
  };

  std::vector<Cell> cells_;
  double total_ = 0, log_total_;
};

}  // namespace pywb::core

// The maximisation behind Turnbull's estimate. Over hazards h >= 0, one for each cell, the log-likelihood is
//   sum over spans of weight * log(1 - exp(-(h[from] + ... + h[to - 1])))  -  sum of survivors * h.
// A failure is a span of positive weight, and a window that ends at a cutoff is one of negative weight.
// Without the latter it is concave.
#pragma once

#include <functional>
#include <vector>

#include "numerics/matrix.hpp"

namespace pywb::core::nonparametric {

struct Span {
  std::size_t from, to;
  double weight;
};

// For each span, the sum of its cells' values.
Vector across(const std::vector<Span>& spans, const Vector& values);

// For each cell, the sum of value(i) over the spans i that hold it, where that is positive.
Vector onto(const std::vector<Span>& spans, std::size_t cells,
            const std::function<double(std::size_t)>& value);

struct HazardProblem {
  Vector survivors;  // The units seen to outlive each cell.
  std::vector<Span> spans;
};

// A point that meets the Karush-Kuhn-Tucker conditions. Throws ConvergenceError if none is reached.
// `start` may be empty.
Vector best_hazards(HazardProblem problem, const Vector& start);

// The two second-order steps. Each takes the score by hazard, and the spans with minus their second
// derivatives as weights, and proposes a change that leaves no hazard negative.

// Jongbloed's iterative convex minorant: a diagonal Newton step in the cumulative hazard, projected on rising
// sequences. It finds which cells carry mass.
Vector minorant_step(const Vector& hazards, const Vector& score, const std::vector<Span>& curvatures);

// Newton's step among the cells that carry mass, by at most `budget` conjugate gradients a solve. It gives
// the last digits.
Vector newton_step(const Vector& hazards, const Vector& score, const std::vector<Span>& curvatures,
                   int budget);

}  // namespace pywb::core::nonparametric

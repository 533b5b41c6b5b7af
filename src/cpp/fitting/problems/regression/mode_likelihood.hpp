// The log-likelihood of one failure mode under stress, with its exact derivatives.
#pragma once

#include "data/observations.hpp"
#include "fitting/design.hpp"
#include "fitting/optimize/parameterization.hpp"

namespace pywb::core {

// A unit's age is replaced by its exposure: the sum over the steps of the time in each, divided by the scale
// there relative to that at the centre (Nelson's cumulative exposure). Without steps there is one term.
class ModeLikelihood {
 public:
  // `reference` is the parameterization's unit of time.
  ModeLikelihood(const Design& design, const LifeData& data, const Vector& steps, double reference);

  // The point has the parameterization's coordinates and then the slopes, and so have the gradient and the
  // information.
  void evaluate(const Parameterization& parameterization, const Vector& point, int workers,
                Evaluation& evaluation);

 private:
  struct List {
    std::vector<Vector>
        columns;  // t and from, as logarithms unless there are steps; then the rows' stresses.
    Vector weight;
  };
  const Program& program(const Family& family, Kind kind) const;

  std::array<List, Observations::kinds.size()> lists_;
  std::size_t by_row_ = 0, by_step_ = 0, steps_;
  Vector schedule_;  // For each step, its start and its stresses.
  double constant_;
  Vector slopes_, settings_, sums_;
};

}  // namespace pywb::core

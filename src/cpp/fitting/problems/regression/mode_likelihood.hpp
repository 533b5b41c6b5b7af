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
  ModeLikelihood(const Design& design, const LifeData& data, const Steps& steps, double reference);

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
  // The rows that share a profile of steps, or all the rows.
  struct Profile {
    std::array<List, Observations::kinds.size()> lists;
    std::size_t steps;
    Vector schedule;  // For each step, its start and its stresses.
  };
  // `rows` has the place in the design of each row of `data`, or is empty if it has them all.
  void add_profile(const Design& design, const LifeData& data, const std::vector<std::size_t>& rows,
                   const Steps& steps, std::size_t number, double reference);
  const Program& program(const Family& family, Kind kind, std::size_t steps) const;
  void add_sums(const Family& family, const Profile& profile, bool by_predictor, int workers);

  std::vector<Profile> profiles_;
  // The columns by row include those of the shape and of the hazard.
  std::size_t by_row_ = 0, on_shape_ = 0, on_hazard_ = 0, by_step_ = 0;
  double constant_ = 0;
  Vector slopes_, settings_, sums_;
};

}  // namespace pywb::core

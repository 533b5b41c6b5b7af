// The log-likelihood of any family as the optimiser sees it.
#pragma once

#include "fitting/optimize/parameterization.hpp"
#include "fitting/problems/life/sample.hpp"

namespace pywb::core {

// Where a climb ended.
struct LocalMaximum {
  Vector point;
  double value = -infinity;  // Without Sample::constant.
  End end = End::abandoned;
  Matrix information;
  bool cut_short = false;
};

void sort_highest_first(std::vector<LocalMaximum>& maxima);

// The family's term for a row of this kind, summed with its derivatives in a parameterization's coordinates.
const Program& search_program(const Family& family, Kind kind);

// Fills in the metric and the reach, and clears the derivatives in the coordinates that the parameterization
// holds.
void measure(const Parameterization& parameterization, const Vector& point, double failures,
             Evaluation& evaluation);

class FamilyLikelihood : public Objective {
 public:
  FamilyLikelihood(const Parameterization& parameterization, const SampleRows& rows, double failures,
                   int workers);

  void evaluate(const Vector& point, Evaluation& evaluation) override;
  bool should_abandon(const Vector& point, const Evaluation& evaluation, int steps) const override;

  // Ends already found. A climb that comes near one is given up.
  const std::vector<LocalMaximum>* known = nullptr;

 private:
  void add(const Observations& rows, const double* settings);

  const Parameterization& parameterization_;
  const SampleRows& rows_;
  double failures_;
  int workers_;
  bool is_mixture_;
  Vector sums_;
};

}  // namespace pywb::core

// The log-likelihood of an accelerated test as the optimiser sees it.
#pragma once

#include "fitting/problems/causes/cause_terms.hpp"
#include "fitting/problems/regression/mode_likelihood.hpp"

namespace pywb::core {

// A view of a regression and its data, which must outlive it.
struct StressTest {
  FamilyPtr family;  // The life at the centre of the stresses. With causes, a poly-Weibull.
  const LifeData& data;
  const Regressors& regressors;
  bool by_causes;
  const std::vector<Design>& designs = regressors.designs;
  const Steps& steps = regressors.steps;

  // The place of a mode's scale among the family's parameters, and of its first slope after them.
  std::size_t scale_place(std::size_t mode) const;
  std::size_t first_slope(std::size_t mode) const;
  std::size_t size() const { return first_slope(designs.size()); }
};

// Its coordinates are the parameterization's, which is of the test's family, and then the slopes.
class StressLikelihood : public Objective {
 public:
  StressLikelihood(const StressTest& test, const Parameterization& parameterization, int workers);

  void evaluate(const Vector& point, Evaluation& evaluation) override;
  const Parameterization& parameterization() const { return parameterization_; }

 private:
  // The rows at one setting of all the stresses.
  struct Cell {
    std::size_t row;
    CauseTerms terms;
  };
  void make_cells();
  void add_modes(const Vector& point, Evaluation& evaluation);
  void add_cells(const Vector& point, Evaluation& evaluation) const;

  StressTest test_;
  Parameterization parameterization_;
  int workers_;
  std::vector<ModeLikelihood> modes_;
  std::vector<Cell> cells_;
};

}  // namespace pywb::core

// The log-likelihood of an accelerated test as the optimiser sees it.
#pragma once

#include "fitting/problems/causes/cause_terms.hpp"
#include "fitting/problems/regression/mode_likelihood.hpp"

namespace pywb::core {

// It refers to the data.
struct StressTest {
  FamilyPtr family;  // The life at the centre of the stresses. With causes, a poly-Weibull.
  const LifeData& data;
  std::vector<Design> designs;  // For each cause, or just one.
  Vector steps;                 // The age at which each begins. Empty if the stresses are constant.
  bool by_causes;

  // The place of a mode's scale among the family's parameters, and of its first slope after them.
  std::size_t scale_place(std::size_t mode) const;
  std::size_t first_slope(std::size_t mode) const;
  std::size_t size() const { return first_slope(designs.size()); }
};

// Whether the likelihood is a product of one for each cause.
bool is_separable(const LifeData& data);

// The rows as one cause sees them: the failures of the others are survivors. Those that it may share with
// others are its own if `shared`.
LifeData seen_by(std::size_t cause, const LifeData& data, bool shared);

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

  const StressTest& test_;
  Parameterization parameterization_;
  int workers_;
  std::vector<ModeLikelihood> modes_;
  std::vector<Cell> cells_;
};

}  // namespace pywb::core

// A few units that stand for all those of a test: their stresses, when they came into view, and when they
// would have been lost from it. The choice does not depend on the order of the rows.
#pragma once

#include "fitting/problem.hpp"
#include "fitting/simulation/censoring_scheme.hpp"

namespace pywb::core {

struct TypicalUnit {
  std::size_t row;
  double stop;   // The age at which it would have been suspended.
  double units;  // How many it stands for.
};

class TypicalUnits {
 public:
  TypicalUnits(const Problem& problem, const Fit& fit);

  const std::vector<TypicalUnit>& all() const { return units_; }

  // How failures were recorded.
  const CensoringScheme& scheme() const { return schemes_[0]; }

 private:
  std::vector<CensoringScheme> schemes_;  // That of all the rows, and then each stratum's.
  std::vector<TypicalUnit> units_;
};

// The same model on these rows, which may be repeated.
ProblemPtr problem_on_rows(const Problem& problem, const std::vector<std::size_t>& rows);

}  // namespace pywb::core

// A caller's covariates, as the core takes them.
#pragma once

#include "api/arguments.hpp"
#include "fitting/covariates.hpp"
#include "pywb/regression.hpp"

namespace pywb {

class Coding {
 public:
  // `causes` has the label of each mode, and is empty if there is only one life.
  explicit Coding(const std::vector<Covariate>& covariates, const RegressionOptions& options = {},
                  const std::vector<std::string>& causes = {});

  // They point into the covariates, and into `places`, which gets the place of each level.
  std::vector<core::Column> columns(const std::vector<Covariate>& covariates,
                                    std::vector<core::Vector>& places) const;

  // A column for each coefficient, with a value for each unit. Throws DataError if a unit's rows differ.
  std::vector<core::Vector> of_each_unit(std::vector<Covariate> covariates,
                                         const arguments::Labels& units) const;

  core::Condition condition(core::Vector at) const;

  std::vector<core::Vector> levels;  // Of each covariate. Empty unless it is categorical.
  core::CovariateCoding formula;
};

}  // namespace pywb

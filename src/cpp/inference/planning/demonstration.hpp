// A test that shows a reliability at some age, if no more than so many of its units fail.
#pragma once

#include "models/model.hpp"

namespace pywb::core {

// The life is Weibull with a known shape. A product that only just fails the requirement must pass the test
// with a chance of at most 1 - level.
struct Demonstration {
  double reliability, age, shape, level, failures;

  // The fewest units for a test of this length. Throws std::invalid_argument if no number is enough.
  double units(double duration) const;
  // The shortest test for so many units, who must outnumber the failures allowed.
  double duration(double units) const;
};

// The chance that at most `failures` of the units fail, if each reaches this cumulative hazard.
double chance_of_passing(double units, double failures, double cumulative_hazard);

// The same for a test of this duration, averaged over equally likely lives.
double chance_of_passing(const std::vector<Model>& lives, double units, double failures, double duration);

}  // namespace pywb::core

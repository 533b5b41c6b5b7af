// Accelerated Weibull tests in which every unit runs to failure (Nelson 1990, chapter 6).
#pragma once

#include "inference/planning/censored_plan.hpp"

namespace pywb::core {

// The optimal plan, and those with equal shares at two levels and at three.
struct CompletePlans {
  Vector levels;     // The low, middle and high stress. The middle is half way in the law's own function.
  Vector distances;  // Of those from the stress in use, in units of the range tested.
  double share;      // The best share at the low level, before it is rounded to whole units.
  // The rest have an item for each plan.
  std::vector<Vector> units{};
  Vector variance{};                  // Of the least-squares estimate of the mean log life in use.
  Vector time_on_test{}, duration{};  // The expected sum of all the lives, and time to the last failure.
};

// The test's end and quantile play no part.
CompletePlans complete_plans(const PlannedTest& test, double low);

}  // namespace pywb::core

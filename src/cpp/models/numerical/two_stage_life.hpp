// A life in two stages, of which the second may depend on when and how the first ended.
#pragma once

#include "models/numerical/table.hpp"

namespace pywb::core {

// For a batch of points: log H, and the logarithm of the hazard times the time spent in the stage.
struct Stage {
  Vector level, rate;
};

// One way for the first stage to end. It is given the logarithms of the times spent in each stage, either of
// which may be -infinity. The first stage's level is the same for all routes, and its rate is this route's.
using Route =
    std::function<void(const Vector& in_first, const Vector& in_second, Stage& first, Stage& second)>;

// Fills a stage from a curve.
void read_stage(const Curve& curve, const Vector& x, Stage& stage);

struct TwoStageLife {
  std::vector<Route> routes;
  Vector first_marks, second_marks;

  // At the age e^x, by quadrature over the end of the first stage. Throws ConvergenceError.
  Reading at(double x) const;

  // log P(the life exceeds e^x, and the first stage exceeds e^from).
  double log_survival(double x, double from) const;
};

}  // namespace pywb::core

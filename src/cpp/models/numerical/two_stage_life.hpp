// A life in two stages, of which the second may depend on when and how the first ended.
#pragma once

#include "models/numerical/table.hpp"

namespace pywb::core {

// For a batch of points: log H, and the logarithm of the hazard times the time spent in the stage.
struct LifeStage {
  Vector level, rate;
};

// One way for the first stage to end. It is given the logarithms of the times spent in each stage, either of
// which may be -infinity. The first stage's level is the same for all routes, and its rate is this route's.
using Route =
    std::function<void(const Vector& in_first, const Vector& in_second, LifeStage& first, LifeStage& second)>;

// Fills a stage from a curve.
void read_stage(const Curve& curve, const Vector& x, LifeStage& stage);

// A rule for the integral over the end of the first stage, in the logarithm of its length. The last node is
// not part of it: it has the whole age in the first stage, and a weight of 1.
struct Quadrature {
  Vector in_first, in_second, log_weight;
  bool is_early;                 // Whether F is less than S.
  double log_tail, log_density;  // Of the lesser of the two, and of t f.
};

struct TwoStageLife {
  std::vector<Route> routes;
  Vector first_marks, second_marks;

  // At the age e^x, by quadrature over the end of the first stage. Throws ConvergenceError.
  Reading at(double x) const;

  // The rule that serves at that age, if there is one route. Nothing far into the upper tail, or if the rule
  // misses its tolerance.
  std::optional<Quadrature> quadrature(double x) const;

  // log P(the life exceeds e^x, and the first stage exceeds e^from).
  double log_survival(double x, double from) const;
};

}  // namespace pywb::core

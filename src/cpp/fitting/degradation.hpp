// Life from measurements of degradation. A unit fails when its true path reaches a threshold, from either
// side.
//
//   const Fitted lasers = solve(degradation_problem(readings, {PathForm::linear, 10}));
//   const double b10 = lasers.problem->life(lasers.fit.model, {})(Function::ppf, 0.1);
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "data/readings.hpp"
#include "fitting/problem.hpp"

namespace pywb::core {

enum class PathForm {
  // Each unit has two normal coefficients, and each reading a normal error.
  linear,
  exponential,
  power,
  asymptotic,
  paris,
  // Independent increments.
  wiener,
  gamma,
  // One reading of each unit, which is normal, lognormal or Weibull about a curve.
  normal_loss,
  lognormal_loss,
  weibull_loss,
};

// Each adds a variable to every formula.
constexpr std::size_t max_path_stresses = 12;

struct DegradationModel {
  PathForm form;
  double threshold;
  double time_power = 1;  // Of a destructive test.
  // Each multiplies the time. It has a coded value for each unit.
  struct Term {
    Stress stress;
    Vector values;
  };
  std::vector<Term> terms{};
};

// Its parameters are free of the units of time and of the readings. Its rows are each unit's last age, and
// serve only to count the units. Throws DataError, and NoMaximumError for readings that cannot determine the
// model.
ProblemPtr degradation_problem(std::shared_ptr<const Readings> readings, DegradationModel model);

// The random fatigue limit. `stresses` has a value for each row, and a condition has one stress.
ProblemPtr fatigue_problem(std::shared_ptr<const LifeData> rows, Vector stresses, bool is_weibull);

// A parameter as the user sees it: offset + factor * the fit's own, or its sine.
struct ShownParameter {
  std::string name;
  std::size_t place;
  double offset = 0, factor = 1;
  bool is_angle = false;

  double value(double own) const;
  double slope(double own) const;
};

// For a problem from either function above.
std::vector<ShownParameter> shown_parameters(const Problem& problem);

}  // namespace pywb::core

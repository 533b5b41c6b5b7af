// The climbs of an accelerated test's likelihood.
#pragma once

#include <algorithm>
#include <cmath>

#include "fitting/problems/regression/fit.hpp"

namespace pywb::core {

// Climbs from any number of starts, and keeps the highest regular maximum, or else the highest point.
class StressMultistart {
 public:
  StressMultistart(const StressTest& test, const Vector& start, const Vector& held, double shape, int workers)
      : test_(test),
        objective_(test, parameterization_near(test, scale_of(test, start), shape, held), workers) {
    climb(start);
  }

  void climb(const Vector& start) {
    const Parameterization& parameterization = objective_.parameterization();
    const auto own = std::ptrdiff_t(parameterization.size());
    Vector x = parameterization.point(rescaled(*test_.family, Vector(start.begin(), start.begin() + own),
                                               -std::log(parameterization.frame().unit)));
    for (std::size_t i = x.size(); i < start.size(); ++i)
      x.push_back(std::clamp(start[i], objective_.coordinates[i].lower, objective_.coordinates[i].upper));
    const End end = optimizer_.climb(objective_, x, tolerance, climb_steps);
    bool regular = end == End::regular || end == End::bound;
    for (std::size_t i = 0; i < x.size(); ++i) regular &= place(i, x[i]) != Parameterization::Place::limit;
    if (point.empty() ||
        (regular != is_regular ? regular : optimizer_.evaluation().value > value + same_height)) {
      point = std::move(x);
      value = optimizer_.evaluation().value;
      is_regular = regular;
    }
  }

  Parameterization::Place place(std::size_t i, double x) const {
    if (i < objective_.parameterization().size()) return objective_.parameterization().place(i, x);
    return objective_.coordinates[i].held || std::abs(x) < max_slope ? Parameterization::Place::inside
                                                                     : Parameterization::Place::limit;
  }

  // The best point so far, in the form that `climb` takes as a start.
  Vector best() const {
    const auto own = point.begin() + std::ptrdiff_t(objective_.parameterization().size());
    Vector values = objective_.parameterization().read(Vector(point.begin(), own)).values;
    values.insert(values.end(), own, point.end());
    return values;
  }

  StressLikelihood& objective() { return objective_; }

  Vector point;
  double value = -infinity;
  bool is_regular = false;

 private:
  // The last step is taken too, so the error is about the square of this.
  static constexpr double tolerance = 1e-6;
  static constexpr int climb_steps = 400;
  static constexpr double same_height = 1e-7;

  static double scale_of(const StressTest& test, const Vector& start) {
    const std::size_t i = test.scale_place(0);
    return test.family->parameters()[i].role == Role::scale ? start[i] : std::exp(start[i]);
  }

  StressTest test_;
  StressLikelihood objective_;
  TrustRegionNewton optimizer_;
};

// The fit at the best point, in the user's parameters.
Fit fit_at(const StressTest& test, const FamilyPtr& parameters, StressMultistart& multistart);

}  // namespace pywb::core

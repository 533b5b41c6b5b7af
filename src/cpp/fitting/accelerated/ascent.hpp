// The climbs of an accelerated test's likelihood.
#pragma once

#include <algorithm>
#include <cmath>

#include "fitting/accelerated/fit.hpp"

namespace pywb::core {

// Climbs from any number of starts, and keeps the highest regular maximum, or else the highest point.
class Ascent {
 public:
  Ascent(const StressTest& test, const Vector& start, const Vector& held, double shape, int workers)
      : test_(test), surface_(test, chart_near(test, scale_of(test, start), shape, held), workers) {
    climb(start);
  }

  void climb(const Vector& start) {
    const Chart& chart = surface_.chart();
    const auto own = std::ptrdiff_t(chart.size());
    Vector x = chart.point(
        rescaled(*test_.family, Vector(start.begin(), start.begin() + own), -std::log(chart.frame().unit)));
    for (std::size_t i = x.size(); i < start.size(); ++i)
      x.push_back(std::clamp(start[i], surface_.coordinates[i].lower, surface_.coordinates[i].upper));
    const End end = climber_.climb(surface_, x, tolerance, climb_steps);
    bool regular = end == End::regular || end == End::bound;
    for (std::size_t i = 0; i < x.size(); ++i) regular &= place(i, x[i]) != Chart::Place::limit;
    if (point.empty() || (regular != is_regular ? regular : climber_.local().value > value + same_height))
      point = std::move(x), value = climber_.local().value, is_regular = regular;
  }

  Chart::Place place(std::size_t i, double x) const {
    if (i < surface_.chart().size()) return surface_.chart().place(i, x);
    return surface_.coordinates[i].held || std::abs(x) < max_slope ? Chart::Place::inside
                                                                   : Chart::Place::limit;
  }

  // As a start.
  Vector best() const {
    const auto own = point.begin() + std::ptrdiff_t(surface_.chart().size());
    Vector values = surface_.chart().read(Vector(point.begin(), own)).values;
    values.insert(values.end(), own, point.end());
    return values;
  }

  StressSurface& surface() { return surface_; }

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

  const StressTest& test_;
  StressSurface surface_;
  Climber climber_;
};

// Fills in the estimates and their covariance at the best point, and says if it is on an edge or no maximum.
void conclude(const StressTest& test, Ascent& ascent, StressFit& fit);

}  // namespace pywb::core

// A rough picture of the data, from which families guess their starting values.
#pragma once

#include <functional>

#include "numerics/constants.hpp"
#include "numerics/matrix.hpp"

namespace pywb::core {

// Points of a nonparametric estimate of log H, at rising ages. There is always at least one.
struct EmpiricalSummary {
  struct Point {
    double t, level;
    double error;  // Of the level, roughly.
    double failures;
  };
  std::vector<Point> points;
  double first_dead = 0, last_alive = 1;  // A support must reach beyond these.
  double dead_at_zero = 0;                // The share of units.
  static constexpr std::size_t full_breadth = 24;
  std::size_t breadth = full_breadth;  // About how many starts are wanted at most.
  bool ends_in_failure = true;         // Whether the greatest age reached is that of an exact failure.

  // As if drawn from a Weibull.
  static EmpiricalSummary of_weibull(double shape, double scale);

  // A dozen of the points, with both ends.
  EmpiricalSummary thinned() const;

  // The same for age(T), where the function rises, or else falls.
  EmpiricalSummary with_ages(const std::function<double(double)>& age, bool rising = true) const;
  EmpiricalSummary mirrored() const;

  // With each level replaced. The function rises; points where it is not finite are left out.
  EmpiricalSummary with_levels(const std::function<double(double)>& level) const;

  // The points from `first` to before `end`: as a hazard that acts only there, or as a population that fails
  // only there and has the share `mass`.
  EmpiricalSummary hazard_part(std::size_t first, std::size_t end) const;
  EmpiricalSummary population_part(std::size_t first, std::size_t end, double& mass) const;

  // The index of the point before which this share of the failures lie, leaving points on both sides.
  std::size_t cut(double share) const;

  double width() const;
};

// level = intercept + slope * x
struct Line {
  double slope, intercept;
  double misfit;

  double root() const { return -intercept / slope; }
};

// The rising line of the level, less `known(t)`, on x(t), by weighted least squares, with the slope given
// unless it is NaN. It is lowered until it does not pass above the last point: Newton's method recovers
// quickly from too small an H, and slowly from too large a one.
Line fit_line(const EmpiricalSummary& summary, const std::function<double(double)>& x,
              double slope = not_a_number, const std::function<double(double)>& known = {});

// The line on log t.
Line weibull_line(const EmpiricalSummary& summary, double shape = not_a_number);

}  // namespace pywb::core

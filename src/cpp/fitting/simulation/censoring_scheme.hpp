// How the data were observed, so far as they show it, for recording simulated lives in the same way.
#pragma once

#include "data/life_data.hpp"
#include "numerics/random.hpp"

namespace pywb::core {

struct Interval {
  double lower, upper;
};

class CensoringScheme {
 public:
  // A lower bound at or below `start` is none.
  CensoringScheme(const LifeData& data, double start);

  // When a unit of this row would have been lost from view. A survivor's own age; for a failure, a draw from
  // the product-limit estimate of the survivors' ages beyond it.
  double stop(const Row& row, Random& random) const;

  // Whether all units were inspected at the same ages, or none was.
  bool is_shared() const { return shared_schedule_; }

  // What would be known of a unit of this row that fails at t, no later than its stop.
  Interval record(const Row& row, double t, double stop, Random& random) const;

 private:
  void estimate_stops(const LifeData& data);
  Interval on_schedule(double t) const;

  double start_;
  bool any_exact_ = false;
  bool shared_schedule_ = true;  // No two intervals overlap unless they are equal.
  std::vector<Interval> cells_,
      bounded_;  // The distinct intervals in order, and those that have a lower bound.
  Vector stops_, stop_hazard_;
};

}  // namespace pywb::core

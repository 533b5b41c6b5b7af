// What planned replacement costs in the long run, for a life that is known.
//
//   age             at failure or at the age T        (planned S(T) + failure F(T)) / (integral of S up to T)
//   block           at failure, and every T           (planned + failure M(T)) / T
//   minimal repair  every T, with repairs in between  (planned + failure H(T)) / T
#pragma once

#include "models/model.hpp"

namespace pywb::core {

enum class Policy { age, block, minimal_repair };

struct Costs {
  double planned, failure;
  Policy policy;
};

struct Plan {
  double age;        // Infinite if running to failure is best.
  double cost_rate;  // The cost for each unit of time.
};

// With no planned replacement.
double unplanned_rate(const Model& life, const Costs& costs);

// `roughly` saves time under the block policy, and is good to about 1e-4.
double cost_rate(const Model& life, const Costs& costs, double age, bool roughly);
Plan best_plan(const Model& life, const Costs& costs, bool roughly);

// The logarithm of what a little more time costs at this age, over the cost rate. It has the sign of the
// slope of the cost rate, so it rises through 0 at the best age.
double cost_slope(const Model& life, const Costs& costs, double age);

// Ages that are evenly spaced in log H, from well before a planned replacement could pay.
Vector ages_over(const Model& life, const Costs& costs);

struct CostCurve {
  Vector ages, rates;
};

// The best plan near any dip of the curve, for a cost rate that the curve follows roughly.
Plan best_on(const CostCurve& curve, const std::function<double(double)>& rate, double unplanned);

}  // namespace pywb::core

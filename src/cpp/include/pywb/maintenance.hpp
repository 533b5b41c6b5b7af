// Planned replacement, and the spares that failures use up.
#pragma once

#include "pywb/forecast.hpp"

namespace pywb::maintenance {

enum class Policy {
  age,             // Each unit at some age, or when it fails.
  block,           // All units at even intervals, and any that fails in between.
  minimal_repair,  // Each unit at even intervals, with repairs in between that leave its age as it was.
};

struct Options {
  double level = 0.95;
  std::uint64_t seed = 0;
};

// The limits are NaN for a life that is known.
struct Replacement {
  Estimate age;           // Or the interval. It is infinite if running to failure is best.
  Estimate cost_rate;     // For each unit of time, when replacing at that age.
  double run_to_failure;  // The cost rate with no planned replacement.
  std::vector<std::string> notes;
};

// The cost of a failure includes that of the replacement.
Replacement replacement(const Life& life, double planned_cost, double failure_cost,
                        Policy policy = Policy::age, const Options& options = {});

// The failures to expect by the time t at one position, where each unit that fails is replaced by a new one.
Estimate renewals(const Life& life, double t, const Options& options = {});

// The fewest spares that the fleet will not use up by t, with the chance `level`. It can have no sales.
double spares(const Life& life, double t, const Fleet& fleet, const Options& options = {});

}  // namespace pywb::maintenance

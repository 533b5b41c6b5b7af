// What can be asked of a system of fitted parts.
#pragma once

#include <cstdint>

#include "inference/prediction/uncertain_life.hpp"
#include "inference/several/joint_limits.hpp"

namespace pywb::core {

// On a quantile, a reliability or the mean. Throws std::invalid_argument for any other quantity.
Intervals system_intervals(const Part& system, const LimitRequest& request, const Batcher& batcher = {});

// The share of the time that it works in the long run, if each unit fails and is repaired by itself, whatever
// the state of the rest. There is a mean time to repair for each part. The request's quantity is ignored.
Intervals availability(const Part& system, const Vector& repair_times, LimitRequest request);

// Each has a value for each part, at one age.
struct Importance {
  Vector reliability;
  Vector birnbaum;     // The rise in the system's reliability for a rise in that of one unit.
  Vector criticality;  // The chance that, in a failed system, repairing one of its units would restore it.
  Vector variance;     // Its share of the variance of the system's estimated reliability.
};

Importance importance(const Part& system, double age);

// Its draws are the parts', moved so that their quantiles agree with the system's own limits.
UncertainLife uncertain_life(const Part& system, std::uint64_t seed);

}  // namespace pywb::core

// The estimators that are sums or products over risk sets. Limits are pointwise, `z` standard errors wide.
#pragma once

#include "nonparametric/risk_sets.hpp"

namespace pywb::core::nonparametric {

struct KaplanMeier : RiskSets {
  Vector survival, failed;  // Both, because 1 - survival loses a small probability of failure.
  Vector lower, upper;      // NaN where survival is 0.
};
KaplanMeier kaplan_meier(const LifeData& data, double z);

struct NelsonAalen : RiskSets {
  Vector cumulative, lower, upper;
};
NelsonAalen nelson_aalen(const LifeData& data, double z);

struct Incidence : RiskSets {
  Vector incidence, lower, upper;  // Times by causes, with the cause running fastest.
};
// `cause` has a number below `causes` for each row. Only those of failures are read.
Incidence cumulative_incidence(const LifeData& data, const std::int64_t* cause, std::size_t causes, double z);

struct TotalTime {
  Vector p, value;  // From (0, 0), then at each distinct failure time.
  Notes notes;
};
TotalTime total_time_on_test(const LifeData& data);

}  // namespace pywb::core::nonparametric

// Estimates that assume no family. Their limits are pointwise and two-sided.
//
//   const auto curve = pywb::nonparametric::kaplan_meier(data, 0.9);
//
// All but `turnbull` throw DataError for a failure in an interval, and for right truncation.
#pragma once

#include <optional>

#include "pywb/data.hpp"

namespace pywb::nonparametric {

// At each distinct failure time.
struct RiskSets {
  std::vector<double> time, at_risk, failures;
  std::vector<std::string> notes;
};

struct KaplanMeier : RiskSets {
  std::vector<double> survival, lower, upper;  // The limits are NaN where survival is 0.
};
KaplanMeier kaplan_meier(const LifeData& data, double level = 0.95);

struct NelsonAalen : RiskSets {
  std::vector<double> cumulative, lower, upper;
};
NelsonAalen nelson_aalen(const LifeData& data, double level = 0.95);

// The share of all units that has failed of one cause. Failures without a single known cause are counted
// apart, under a label such as "seal+wear" or "(unknown)".
struct Incidence {
  std::string label;
  std::vector<double> incidence, lower, upper;
};
struct CumulativeIncidence : RiskSets {
  std::vector<Incidence> causes;
};
CumulativeIncidence cumulative_incidence(const LifeData& data, double level = 0.95);

// The intervals (start, end] that carry mass, and the survival after each. Equal ends are a point.
struct Turnbull {
  std::vector<double> start, end, mass, survival;
  std::vector<std::string> notes;
};
Turnbull turnbull(const LifeData& data);

// Johnson's adjusted ranks and their plotting positions, for each row of failures in order of time.
struct Ranks {
  std::vector<double> time, rank, position, count;
};
Ranks ranks(const LifeData& data);

// The axis along which the errors are measured.
enum class Regress { time, probability };

// The least-squares line through the plotting positions on Weibull paper.
struct RankRegression {
  double shape, scale, r_squared;
};
RankRegression rank_regression(const LifeData& data, Regress regress = Regress::time,
                               std::optional<double> known_shape = {});

// The scaled total time on test against the share failed, from (0, 0).
struct TotalTimeOnTest {
  std::vector<double> p, value;
  std::vector<std::string> notes;
};
TotalTimeOnTest ttt(const LifeData& data);

}  // namespace pywb::nonparametric

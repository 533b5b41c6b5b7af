// Reliability growth in the test of one system under development.
#pragma once

#include "pywb/inference.hpp"

namespace pywb::growth {

struct Options {
  double level = 0.95;
  Side side = Side::both;
};

// The failures come at the rate `rate * shape * t^(shape - 1)`, so a shape below 1 is growth.
struct CrowAMSAA {
  Estimate shape, mtbf;  // The MTBF is that at the end of the test.
  double rate, loglik;
};

// Least squares of the logarithm of the cumulative MTBF on that of the time.
struct Duane {
  double slope, intercept, r_squared;
};

// From the time on test at each failure, in order. Without `end`, the test ended at the last. The limits
// are exact.
CrowAMSAA crow_amsaa(const std::vector<double>& times, std::optional<double> end = {},
                     const Options& options = {});
Duane duane(const std::vector<double>& times);

// From the time on test at the end of each period, and the failures in it. The limits are the profile's.
CrowAMSAA crow_amsaa_by_period(const std::vector<double>& ends, const std::vector<double>& counts,
                               const Options& options = {});

// The idealised curve of MIL-HDBK-189. The MTBF is level until the initial time, and then grows.
class PlanningCurve {
 public:
  PlanningCurve(double initial_mtbf, double initial_time, double growth_rate);

  double mtbf_at(double t) const;
  double failures_by(double t) const;

 private:
  double initial_mtbf_, initial_time_, growth_rate_;
};

}  // namespace pywb::growth

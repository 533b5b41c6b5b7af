#include "inference/growth.hpp"

#include "api/arguments.hpp"
#include "inference/growth_periods.hpp"
#include "pywb/growth.hpp"

namespace pywb::growth {
namespace {

template <class Test>
CrowAMSAA fitted(const Test& test, const Options& options) {
  core::require_level(options.level);
  const double tail = (1 - options.level) / (options.side == Side::both ? 2 : 1);
  const double below = options.side == Side::upper ? 0 : tail,
               above = options.side == Side::lower ? 1 : 1 - tail;
  return {{test.shape(), test.shape_limit(below), test.shape_limit(above)},
          {test.mtbf(), test.mtbf_limit(below), test.mtbf_limit(above)},
          test.rate(),
          test.loglik()};
}

}  // namespace

CrowAMSAA crow_amsaa(const std::vector<double>& times, std::optional<double> end, const Options& options) {
  return fitted(core::GrowthTest(times, end ? arguments::positive("end", *end) : core::not_a_number),
                options);
}

CrowAMSAA crow_amsaa_by_period(const std::vector<double>& ends, const std::vector<double>& counts,
                               const Options& options) {
  arguments::check_length("counts", counts.size(), ends.size());
  return fitted(core::CountedGrowth(ends, counts), options);
}

Duane duane(const std::vector<double>& times) {
  const core::GrowthTest::Line line = core::GrowthTest(times, core::not_a_number).duane();
  return {line.slope, line.intercept, line.r_squared};
}

PlanningCurve::PlanningCurve(double initial_mtbf, double initial_time, double growth_rate)
    : initial_mtbf_(arguments::positive("initial_mtbf", initial_mtbf)),
      initial_time_(arguments::positive("initial_time", initial_time)),
      growth_rate_(growth_rate == 0 ? 0 : arguments::share("growth_rate", growth_rate)) {}

double PlanningCurve::mtbf_at(double t) const {
  return core::GrowthPlan{initial_mtbf_, initial_time_, growth_rate_}.mtbf_at(t);
}

double PlanningCurve::failures_by(double t) const {
  return core::GrowthPlan{initial_mtbf_, initial_time_, growth_rate_}.failures_by(t);
}

}  // namespace pywb::growth

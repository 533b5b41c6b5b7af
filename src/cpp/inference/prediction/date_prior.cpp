#include "inference/prediction/date_prior.hpp"

#include <algorithm>
#include <cmath>

#include "data/extent.hpp"
#include "data/ties.hpp"
#include "fitting/simulation/typical_units.hpp"
#include "inference/posterior/student_mixture.hpp"

namespace pywb::core {
namespace {

// With this many failures, the prior moves a limit by about a twentieth of a standard error.
constexpr double ample_failures = 500;
// The slope of log L is a difference over this share of the ages.
constexpr double difference = 1e-4;

// The failures that a test like this one would be expected to have.
class Expectation {
 public:
  explicit Expectation(const Fitted& fitted) : units_(*fitted.problem, fitted.fit) {
    std::vector<std::size_t> rows;
    for (const TypicalUnit& unit : units_.all()) rows.push_back(unit.row);
    typical_ = problem_on_rows(*fitted.problem, rows);
    for (double stretch : {1.0, 1 + difference}) {
      for (std::size_t k = 0; k < rows.size(); ++k)
        ages_.push_back(stretch * (*typical_->data().rows)[k].entry);
      for (const TypicalUnit& unit : units_.all()) ages_.push_back(stretch * unit.stop);
    }
  }

  // L, and the fall in its logarithm for a unit rise in that of the scale.
  std::pair<double, double> under(const Model& draw) const {
    const Vector cumulative = typical_->row_lives(draw)->cumulative_hazard(ages_);
    const std::size_t size = units_.all().size();
    double expected[2] = {0, 0};
    for (std::size_t stretch = 0; stretch < 2; ++stretch) {
      const double* const at_entry = &cumulative[2 * stretch * size];
      for (std::size_t k = 0; k < size; ++k)
        expected[stretch] -= units_.all()[k].units * std::expm1(at_entry[k] - at_entry[size + k]);
    }
    return {expected[0], std::log(expected[1] / expected[0]) / difference};
  }

 private:
  TypicalUnits units_;
  ProblemPtr typical_;
  Vector ages_;
};

}  // namespace

double weight_of_date(const LifeData& data) {
  return is_stopped_by_failures(data, true) ? 0 : 1 - data.failures() / data.units();
}

DatePowers date_powers(const LifeData& data) {
  // Where the likelihood levels off towards a shape of 0, or under right truncation towards L = 0, the prior
  // must fall there instead. The first power balanced the misses on the two sides in simulation.
  constexpr double of_open_shape = 0.25, of_open_level = 0.5;
  const double date = weight_of_date(data), telling = failures_seen_from_new(data) / data.failures();
  double truncated = 0;
  for (std::size_t i = 0; i < data.size(); ++i) truncated += data[i].cutoff < infinity ? data[i].count : 0;
  // A prior that is flat in the log scale has the density 1 / shape in log L.
  return {std::max(date / 2, of_open_level * truncated / data.units()),
          of_open_shape * (1 - telling) - telling * (1 - date)};
}

void weigh_for_date(const Fitted& fitted, bool is_by_level, Draws& draws) {
  const Fitter& fitter = fitted.problem->fitter();
  const LifeData& data = *fitted.problem->data().rows;
  if (fewest_failures(fitted) >= ample_failures || !fitter.family->is_life()) return;
  const double power = weight_of_date(data);
  if (power == 0) return;
  const Expectation expectation(fitted);
  Vector weights = draws.weights;
  for (std::size_t k = 0; k < weights.size(); ++k) {
    auto [expected, slope] = expectation.under(draws.models[k]);
    if (is_by_level) slope = 1;
    // Each cause has a scale of its own, and its log L moves with that at the rate of its shape.
    if (fitter.by_causes) {
      slope = 1;
      for (std::size_t j = 0; j < data.causes(); ++j) slope *= draws.models[k].values()[j];
    }
    const double ratio = std::sqrt(expected) * std::abs(slope);
    if (!std::isfinite(ratio)) return;
    weights[k] *= std::pow(ratio, power);
  }
  if (effective_size(weights) > 1) draws.weights = std::move(weights);
}

}  // namespace pywb::core

#include "inference/planning/complete_plan.hpp"

#include <algorithm>
#include <cmath>

#include "models/compositions/compositions.hpp"
#include "models/families/families.hpp"
#include "models/properties/moments.hpp"
#include "numerics/text.hpp"

namespace pywb::core {
namespace {

double variance_of(const PlannedTest& test, const Vector& distances, const Vector& units) {
  double mean = 0, squares = 0;
  for (std::size_t k = 0; k < units.size(); ++k) mean += units[k] * distances[k] / test.units;
  for (std::size_t k = 0; k < units.size(); ++k) squares += units[k] * std::pow(distances[k] - mean, 2);
  return (1 / test.units + mean * mean / squares) * pi * pi / (6 * test.shape * test.shape);
}

// The last of k lives has the distribution of one to the power k.
double mean_of_last(const std::vector<Model>& lives, const Vector& units) {
  Families parts;
  Vector values;
  for (std::size_t k = 0; k < units.size(); ++k) {
    if (units[k] == 0) continue;
    parts.push_back(exponentiated(weibull()));
    values.insert(values.end(), {lives[k].values()[0], lives[k].values()[1], units[k]});
  }
  return moment(Model(parallel(std::move(parts)), std::move(values)), 1);
}

}  // namespace

CompletePlans complete_plans(const PlannedTest& test, double low) {
  const Stress& stress = test.stress;
  const double use = stress.coded(test.use), mildest = stress.coded(low), harshest = stress.coded(test.high);
  if (!((use <= mildest && mildest < harshest) || (use >= mildest && mildest > harshest))) {
    throw std::invalid_argument("use is " + exact_text(test.use) + ", low is " + exact_text(low) +
                                " and high is " + exact_text(test.high) +
                                ", but low must lie between the other two.");
  }
  const double near = (mildest - use) / (harshest - mildest), n = test.units;
  CompletePlans plans{{low, stress.decoded((mildest + harshest) / 2), test.high},
                      {near, near + 0.5, near + 1},
                      (near + 1) / (2 * near + 1)};
  const double fewer = std::min(std::floor(plans.share * n), n - 1),
               more = std::min(std::ceil(plans.share * n), n - 1);
  const Vector first{fewer, 0, n - fewer}, second{more, 0, n - more};
  const bool is_second =
      variance_of(test, plans.distances, second) < variance_of(test, plans.distances, first);
  // Units that are left over go to the low levels, where they help most.
  plans.units = {is_second ? second : first,
                 {std::ceil(n / 2), 0, std::floor(n / 2)},
                 {std::floor((n + 2) / 3), std::floor((n + 1) / 3), std::floor(n / 3)}};
  std::vector<Model> lives;
  for (double level : plans.levels) lives.push_back(life_at(test, level));
  for (const Vector& units : plans.units) {
    double total = 0;
    for (std::size_t k = 0; k < units.size(); ++k) total += units[k] * moment(lives[k], 1);
    plans.variance.push_back(variance_of(test, plans.distances, units));
    plans.time_on_test.push_back(total);
    plans.duration.push_back(mean_of_last(lives, units));
  }
  return plans;
}

}  // namespace pywb::core

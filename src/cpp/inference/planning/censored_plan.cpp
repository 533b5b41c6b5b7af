#include "inference/planning/censored_plan.hpp"

#include <algorithm>
#include <cmath>

#include "data/weighted_rows.hpp"
#include "fitting/problem.hpp"
#include "inference/planning/precision.hpp"
#include "models/families/weibull.hpp"
#include "numerics/minimum.hpp"
#include "numerics/text.hpp"

namespace pywb::core {
namespace {

// A shape, an intercept and a coefficient need at least as many failures.
constexpr double least_failures = 3;
// The low level is first sought among so many even steps, since the variance can have a dip at each end.
constexpr int coarse_levels = 24;

// The part of the log scale that has no coefficient.
double offset_at(const PlannedTest& test, double x) { return test.is_eyring ? std::log(x) : 0; }

double log_scale_at(const PlannedTest& test, double x) {
  return test.intercept + test.coefficient * x + offset_at(test, x);
}

// A level, by its place from 0 at the stress in use to 1 at the highest.
struct Level {
  Level(const PlannedTest& test, double given) : place(given) {
    const double use = test.stress.coded(test.use);
    x = use + place * (test.stress.coded(test.high) - use);
    end = test.shape * (std::log(test.end) - log_scale_at(test, x));
    information = unit_information(LogLife::weibull, end);
  }
  double share_failing() const { return -std::expm1(-std::exp(end)); }

  double place, x, end;
  UnitInformation information;
};

std::vector<Level> levels_from(const PlannedTest& test, double low, bool has_middle) {
  std::vector<Level> levels{{test, low}};
  if (has_middle) levels.emplace_back(test, (low + 1) / 2);
  levels.emplace_back(test, 1);
  return levels;
}

// The parameters are the location in use, its rise to the highest stress, and the spread.
double variance_of(const PlannedTest& test, const std::vector<Level>& levels, const Vector& units) {
  Matrix information(3);
  for (std::size_t k = 0; k < levels.size(); ++k) {
    const UnitInformation& f = levels[k].information;
    const double x[] = {1, levels[k].place};
    for (std::size_t i = 0; i < 2; ++i) {
      for (std::size_t j = 0; j < 2; ++j) information(i, j) += units[k] * f.location * x[i] * x[j];
      information(2, i) = information(i, 2) += units[k] * f.both * x[i];
    }
    information(2, 2) += units[k] * f.spread;
  }
  Ldlt factors;
  if (!factors.factor(information)) return largest;
  const double z = standard_quantile(LogLife::weibull, test.quantile);
  double solved[] = {1, 0, z};
  factors.solve(solved);
  return (solved[0] + z * solved[2]) / (test.shape * test.shape);
}

void require_feasible(const PlannedTest& test) {
  const Level use(test, 0), high(test, 1);
  if (!(high.end > use.end)) {
    throw std::invalid_argument("with this coefficient the life is no shorter at " + rounded_text(test.high) +
                                " than at " + rounded_text(test.use) +
                                ", so the test is not accelerated. Check its sign.");
  }
  if (const double most = test.units * high.share_failing(); most < least_failures) {
    throw std::invalid_argument(
        "even with every unit at the highest stress, only " +
        rounded_text(std::min(most, least_failures - 0.1), 2) +
        " failures are expected by the end, and a fit needs at least 3. Test for longer, "
        "at a higher stress or with more units.");
  }
}

}  // namespace

Model life_at(const PlannedTest& test, double stress) {
  const double scale = std::exp(log_scale_at(test, test.stress.coded(stress)));
  if (!(scale > 0 && scale < infinity))
    throw std::invalid_argument("intercept and coefficient give the scale " + rounded_text(scale) +
                                " at the stress " + rounded_text(stress) + ". Check them.");
  return Model(weibull(), {test.shape, scale});
}

Allocation best_allocation(const PlannedTest& test, double middle_share) {
  require_feasible(test);
  const double middle = middle_share > 0 ? std::max(std::round(middle_share * test.units), 1.0) : 0;
  const double rest = test.units - middle;
  const auto shared = [&](double low) {
    return middle > 0 ? Vector{low, middle, rest - low} : Vector{low, rest - low};
  };
  const auto best_share = [&](const std::vector<Level>& levels) {
    return minimum_between([&](double low) { return variance_of(test, levels, shared(low)); }, 1, rest - 1);
  };
  const auto least = [&](double low) { return best_share(levels_from(test, low, middle > 0)).value; };
  Minimum coarse{0, least(0)};
  const double step = 1.0 / coarse_levels;
  for (int k = 1; k < coarse_levels; ++k) {
    if (const double value = least(k * step); value < coarse.value) coarse = {k * step, value};
  }
  const Minimum fine =
      minimum_between(least, std::max(coarse.x - step, 0.0), std::min(coarse.x + step, 1 - step / 8));
  const std::vector<Level> levels =
      levels_from(test, fine.value < coarse.value ? fine.x : coarse.x, middle > 0);
  Allocation plan{{}, shared(std::clamp(std::round(best_share(levels).x), 1.0, rest - 1)), {}, {}, 0};
  for (std::size_t k = 0; k < levels.size(); ++k) {
    const Level& level = levels[k];
    plan.levels.push_back(level.place == 1   ? test.high
                          : level.place == 0 ? test.use
                                             : test.stress.decoded(level.x));
    plan.expected_failures.push_back(plan.units[k] * level.share_failing());
    plan.chance_of_none.push_back(std::exp(-plan.units[k] * std::exp(level.end)));
  }
  plan.se = std::sqrt(variance_of(test, levels, plan.units));
  return plan;
}

Replicates simulate_plan(const PlannedTest& test, const Vector& levels, const Vector& units,
                         const Batch& batch) {
  const double use = test.stress.coded(test.use), z = standard_quantile(LogLife::weibull, test.quantile);
  return run_replicates(batch, 1, [&](Random& random, double* out) {
    // Ages are in units of the true scale at their level, so the true line is flat and passes through 0.
    Vector lower, upper, counts, x;
    const auto add = [&](double age, bool has_failed, double count, double coded) {
      lower.push_back(age);
      upper.push_back(has_failed ? age : infinity);
      counts.push_back(count);
      x.push_back(coded - use);
    };
    for (std::size_t k = 0; k < levels.size(); ++k) {
      const double coded = test.stress.coded(levels[k]),
                   end = std::exp(std::log(test.end) - log_scale_at(test, coded));
      double running = units[k], reached = 0;
      for (; running > 0; --running) {
        reached += random.exponential() / running;
        const double age = std::pow(reached, 1 / test.shape);
        if (age > end) break;
        add(age, true, 1, coded);
      }
      if (running > 0) add(end, false, running, coded);
    }
    const auto rows = std::make_shared<const LifeData>(weighted_rows(lower, upper, counts, nullptr, nullptr));
    const Design design{{Stress{"stress", Law::linear}, x.data(), x.size(), *rows, Steps()}};
    const Fit fit = regression_problem(Fitter{weibull()}, rows, {{design}, {}})->fit(1);
    const Vector& values = fit.model.values();
    *out = values[1] + z / values[0] - z / test.shape;
    return fit.status;
  });
}

}  // namespace pywb::core

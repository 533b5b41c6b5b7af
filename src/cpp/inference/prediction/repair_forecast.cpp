#include "inference/prediction/repair_forecast.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "inference/posterior/draws.hpp"
#include "inference/prediction/cohorts.hpp"
#include "numerics/even_points.hpp"
#include "numerics/scalar.hpp"
#include "numerics/text.hpp"
#include "pywb/errors.hpp"

namespace pywb::core {
namespace {

constexpr std::size_t most_draws = 1000, fewest_draws = 200, paths_for_each_draw = 4;
// The draws become fewer as the log grows, since each passes over it.
constexpr double rows_for_all_draws = 20'000;
// Simulating more repairs than this at the estimate would take seconds, and each draw may have so many.
constexpr double most_simulated = 2e7, most_for_a_system = 1e5;

// Evenly spread over a normal distribution that is wider than the posterior, and then weighted and resampled.
std::vector<Model> posterior_draws(const Fitted& fitted, std::size_t count) {
  constexpr double widening = 1.4;
  const Fitted mode = solve(fitted.problem->with_matching_prior(fitted.fit));
  LocalLikelihood local = mode.problem->likelihood_near(mode.fit, {});
  Ldlt factors;
  const std::optional<Matrix> root = mode.fit.is_maximum() && factors.factor(local.peak().information)
                                         ? cholesky(factors.inverse())
                                         : std::nullopt;
  if (!root)
    throw NoMaximumError("the repairs determine this model too weakly for a forecast. Fit a simpler one.");
  std::vector<Vector> points;
  Vector weights;
  Evaluation there;
  for (std::size_t d = 0; d < 2 * count; ++d) {
    Vector point = local.point();
    double squares = 0;
    bool is_inside = true;
    for (std::size_t k = 0; k < point.size(); ++k) {
      const double z = normal_deviate(even_coordinate(d, 2 * count, k));
      squares += z * z;
      for (std::size_t i = k; i < point.size(); ++i) point[i] += widening * (*root)(i, k) * z;
      is_inside &= local.parameterization().place(k, point[k]) == Parameterization::Place::inside;
    }
    if (!is_inside) continue;
    local.objective().evaluate(point, there);
    weights.push_back(std::exp(there.value - local.peak().value + squares / 2));
    points.push_back(std::move(point));
  }
  std::vector<Model> draws;
  for (std::size_t k : equally_likely(weights, count))
    draws.push_back(local.model_at(points[k], fitted.fit.model));
  return draws;
}

// Given its own repairs, a system's factor is gamma with this shape and this scale.
std::pair<double, double> factor_of(const RepairProcess& process, const SystemState& system) {
  return {1 / process.frailty + system.repairs, process.frailty / (1 + process.frailty * system.expected)};
}

// Under minimal repair, the mean and the variance of the count by each time.
std::vector<Cumulants> minimal_counts(const RepairProcess& process, const Vector& ahead) {
  std::vector<Cumulants> sums(ahead.size());
  for (const SystemState& system : process.systems) {
    const double age = system.virtual_age + system.since_repair,
                 so_far = std::pow(age / system.scale, process.shape);
    const auto [shape, scale] = factor_of(process, system);
    for (std::size_t k = 0; k < ahead.size(); ++k) {
      const double rise = std::pow((age + ahead[k]) / system.scale, process.shape) - so_far;
      const double mean = process.frailty > 0 ? shape * scale * rise : rise;
      sums[k].mean += mean;
      sums[k].variance += mean * (1 + scale * rise);
    }
  }
  return sums;
}

// One future of all the systems: the repairs by each of the rising times.
Vector simulated_counts(const RepairProcess& process, const Vector& ahead, Random& random) {
  check_interrupt();
  Vector counts(ahead.size());
  for (const SystemState& system : process.systems) {
    const auto [shape, scale] = factor_of(process, system);
    const double factor = process.frailty > 0 ? scale * random.gamma(shape) : 1;
    double age = system.virtual_age, since = system.since_repair, now = 0;
    for (double made = 0; made < most_for_a_system; ++made) {
      const double reached =
          std::pow((age + since) / system.scale, process.shape) + random.exponential() / factor;
      const double spell = system.scale * std::pow(reached, 1 / process.shape) - age;
      now += spell - since;
      if (!(now <= ahead.back())) break;
      ++counts[std::size_t(std::lower_bound(ahead.begin(), ahead.end(), now) - ahead.begin())];
      age = process.after_repair(age, spell);
      since = 0;
    }
  }
  std::partial_sum(counts.begin(), counts.end(), counts.begin());
  return counts;
}

Vector mean_counts(const RepairProcess& process, const Vector& ahead, std::uint64_t seed,
                   std::size_t later_paths) {
  constexpr double enough_repairs = 100'000;
  constexpr std::size_t fewest_paths = 20, most_paths = 200'000;
  Vector means(ahead.size());
  if (process.repair == Repair::minimal) {
    const std::vector<Cumulants> sums = minimal_counts(process, ahead);
    for (std::size_t k = 0; k < ahead.size(); ++k) means[k] = sums[k].mean;
    return means;
  }
  Random random(seed, 0);
  const double systems = double(process.systems.size());
  double paths = 0;
  while (paths < fewest_paths ||
         (paths * systems < most_paths && means.back() < enough_repairs * (1 + 4 * process.frailty))) {
    const Vector own = simulated_counts(process, ahead, random);
    for (std::size_t k = 0; k < ahead.size(); ++k) means[k] += own[k];
    ++paths;
    if (own.back() * double(later_paths) > most_simulated ||
        (systems == 1 && own.back() >= most_for_a_system))
      throw std::invalid_argument("by the time " + rounded_text(ahead.back()) +
                                  " there would be too many repairs to simulate. Look less far ahead.");
  }
  for (double& mean : means) mean /= paths;
  return means;
}

}  // namespace

Forecast forecast_repairs(const Fitted& fitted, const ForecastRequest& request, std::uint64_t seed) {
  check_request(request);
  const Problem& problem = *fitted.problem;
  const RepairProcess estimate = repair_process(problem, fitted.fit.model);
  const std::size_t periods = request.ahead.size();
  const auto count =
      std::size_t(std::clamp(most_draws * rows_for_all_draws / double(problem.data().rows->size()),
                             double(fewest_draws), double(most_draws)));
  Forecast found{mean_counts(estimate, request.ahead, seed, count), Vector(periods),
                 Vector(periods, infinity)};
  const std::size_t paths = found.expected.back() * double(count * paths_for_each_draw) > most_simulated / 4
                                ? 1
                                : paths_for_each_draw;
  std::vector<CountMixture> counts(periods);
  Random random(seed, 1);
  for (const Model& draw : posterior_draws(fitted, count)) {
    check_interrupt();
    const RepairProcess process = repair_process(problem, draw);
    const std::vector<Cumulants> sums =
        process.repair == Repair::minimal ? minimal_counts(process, request.ahead) : std::vector<Cumulants>();
    for (std::size_t k = 0; k < sums.size(); ++k) counts[k].add_overdispersed(sums[k].mean, sums[k].variance);
    for (std::size_t path = 0; path < paths && sums.empty(); ++path) {
      const Vector own = simulated_counts(process, request.ahead, random);
      for (std::size_t k = 0; k < periods; ++k) counts[k].add(CountTable{own[k]});
    }
  }
  const double tail = (1 - request.level) / (request.side == LimitSide::both ? 2 : 1);
  for (std::size_t k = 0; k < periods; ++k) {
    if (request.side != LimitSide::upper) found.lower[k] = counts[k].quantile(tail);
    if (request.side != LimitSide::lower) found.upper[k] = counts[k].quantile(1 - tail);
    if (!request.costs.costs.empty()) add_costs(found, request, counts[k], {}, found.expected[k]);
  }
  return found;
}

Vector expected_repairs(const Fitted& fitted, const Vector& stresses, const Vector& ages) {
  require_not_negative(ages, "t", "an age");
  RepairProcess process = repair_process(*fitted.problem, fitted.fit.model);
  process.systems = {{fitted.problem->life(fitted.fit.model, {stresses}).values()[1], 0, 0, 0, 0}};
  Vector rising = ages, found;
  std::sort(rising.begin(), rising.end());
  const Vector means = ages.empty() ? ages : mean_counts(process, rising, 0, 1);
  for (double age : ages)
    found.push_back(means[std::size_t(std::lower_bound(rising.begin(), rising.end(), age) - rising.begin())]);
  return found;
}

}  // namespace pywb::core

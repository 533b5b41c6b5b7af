#include "inference/pooling/pooled_groups.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "fitting/catalogue.hpp"
#include "models/families/families.hpp"

namespace pywb::core {
namespace {

constexpr std::size_t numbers_in_a_prior = 5;

double median_of(const std::vector<ShapeAndScale>& draws, double ShapeAndScale::* member) {
  Vector values(draws.size());
  for (std::size_t k = 0; k < draws.size(); ++k) values[k] = draws[k].*member;
  const auto middle = values.begin() + std::ptrdiff_t((values.size() - 1) / 2);
  std::nth_element(values.begin(), middle, values.end());
  return *middle;
}

}  // namespace

Vector summarise_groups(const LifeData& data, const Grouping& grouping, int workers) {
  std::vector<Vector> parts(run_count(grouping.groups));
  for_runs(grouping.groups, workers, [&](std::size_t run, std::size_t first, std::size_t end) {
    for (std::size_t g = first; g < end; ++g)
      failure_of([&] { WeibullSummary(data, grouping.rows(g), grouping.size(g)).write(parts[run]); });
  });
  Vector all;
  for (const Vector& part : parts) all.insert(all.end(), part.begin(), part.end());
  return all;
}

Population population_of(const double* summaries, std::size_t size, double shape, int workers) {
  std::vector<WeibullSummary> groups;
  for (const double* next = summaries; next < summaries + size;) groups.emplace_back(next, summaries + size);
  // In an order of their own, so that the climb does not depend on how the groups arrived.
  std::sort(groups.begin(), groups.end(),
            [](const WeibullSummary& a, const WeibullSummary& b) { return a.key() < b.key(); });
  return fit_population(groups, shape, workers);
}

Vector numbers_of(const Population& population) {
  Vector numbers{population.groups};
  const auto add = [&](const GroupPrior& prior) {
    numbers.insert(numbers.end(),
                   {prior.log_shape, prior.shape_spread, prior.log_scale, prior.scale_spread, prior.slope});
  };
  add(population.estimate);
  std::for_each(population.possible.begin(), population.possible.end(), add);
  return numbers;
}

Population read_population(const Vector& numbers) {
  if (numbers.size() < 1 + 2 * numbers_in_a_prior || numbers.size() % numbers_in_a_prior != 1 ||
      numbers.size() > pooled_draws ||
      !std::all_of(numbers.begin(), numbers.end(), [](double x) { return std::isfinite(x); }))
    throw std::invalid_argument("these are not the numbers of a population of groups.");
  const auto prior_at = [&](std::size_t i) {
    return GroupPrior{numbers[i], numbers[i + 1], numbers[i + 2], numbers[i + 3], numbers[i + 4]};
  };
  Population population{prior_at(1), {}, numbers[0]};
  for (std::size_t i = 1 + numbers_in_a_prior; i < numbers.size(); i += numbers_in_a_prior)
    population.possible.push_back(prior_at(i));
  return population;
}

Remark outlier_note() {
  return Remark::caution(
      "unlike_the_others",
      "this group lies far outside the population of the others, so it borrows next to nothing from "
      "them, and its answer is from its own rows.");
}

Posterior pooled_posterior(const std::shared_ptr<const LifeData>& rows, const Population& population) {
  std::vector<std::size_t> all(rows->size());
  std::iota(all.begin(), all.end(), 0);
  PooledGroup group = pooled_group(WeibullSummary(*rows, all.data(), all.size()), population);
  Posterior posterior{life_problem(named_model("weibull"), rows)};
  posterior.draws.models.reserve(group.draws.size());
  for (const ShapeAndScale& draw : group.draws)
    posterior.draws.models.emplace_back(weibull(), Vector{draw.shape, draw.scale});
  posterior.draws.weights.assign(group.draws.size(), 1);
  if (group.is_outlier) posterior.warnings.push_back(outlier_note());
  if (rows->failures() == 0)
    posterior.warnings.push_back(Remark::caution("borrowed_life",
                                                 "no unit of this group has failed, so its life is that of "
                                                 "the other groups, less what its running units rule out."));
  return posterior;
}

PooledEstimates pooled_estimates(const LifeData& data, const Grouping& grouping, const Population& population,
                                 int workers) {
  PooledEstimates found{Vector(2 * grouping.groups, not_a_number), std::vector<std::uint8_t>(grouping.groups),
                        std::vector<std::string>(grouping.groups)};
  for_runs(grouping.groups, workers, [&](std::size_t, std::size_t first, std::size_t end) {
    for (std::size_t g = first; g < end; ++g) {
      const auto estimate = [&] {
        const PooledGroup own =
            pooled_group(WeibullSummary(data, grouping.rows(g), grouping.size(g)), population);
        found.medians[2 * g] = median_of(own.draws, &ShapeAndScale::shape);
        found.medians[2 * g + 1] = median_of(own.draws, &ShapeAndScale::scale);
        found.is_outlier[g] = own.is_outlier;
      };
      found.failures[g] =
          failure_of(estimate, [&](std::size_t row) { return grouping.number(g, row); }).value_or("");
    }
  });
  return found;
}

}  // namespace pywb::core

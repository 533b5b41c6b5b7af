#include "inference/group_tests.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "numerics/text.hpp"
#include "pywb/errors.hpp"

namespace pywb::core {
namespace {

using Groups = std::vector<std::vector<std::size_t>>;

// With this many failures in each of a few groups, a test at 5% by chi-squared rejects about 6% of the time.
// Its error adds up over the groups, so more groups need more.
constexpr double ample_failures = 20, few_groups = 4;
// The log-rank test's matrix grows as the square of the groups.
constexpr std::size_t most_ranked_groups = 500;

Groups rows_of(const Grouping& grouping) {
  if (grouping.groups < 2)
    throw std::invalid_argument("there is only one group, so there is nothing to compare.");
  Groups groups;
  for (std::size_t g = 0; g < grouping.groups; ++g)
    groups.emplace_back(grouping.order + grouping.starts[g], grouping.order + grouping.starts[g + 1]);
  return groups;
}

struct Separate {
  double loglik = 0, parameters = 0, fewest_failures = infinity;
  bool is_regular = true;
};

// The likelihood of a group with no failures rises to 1 as its life grows.
Separate fit_each(const Fitter& fitter, const LifeData& data, const Groups& groups) {
  Separate all;
  for (const auto& group : groups) {
    const LifeData rows = data.subset(group.data(), group.size());
    all.fewest_failures = std::min(all.fewest_failures, rows.failures());
    if (rows.failures() == 0) {
      all.parameters += 1;
      continue;
    }
    const Fit fit = fitter(rows);
    all.loglik += fit.loglik;
    all.parameters += double(fit.free.size());
    all.is_regular &= fit.status == Status::converged;
  }
  return all;
}

bool chooses_modes(const Fitter& fitter) { return fitter.by_modes && fitter.options.modes == 0; }

// A scale for each group. With `is_held` they are all the same, but each group keeps its own censoring.
ProblemPtr by_level(Fitter fitter, const std::shared_ptr<const LifeData>& data, const Groups& groups,
                    bool is_held) {
  if (fitter.by_causes || (fitter.by_modes && fitter.options.modes != 1))
    throw std::invalid_argument("a life with several modes has no single shape.");
  if (groups.size() > max_stresses + 1) throw std::invalid_argument("it takes at most 129 groups.");
  Design design = level_columns(groups, *data);
  for (StressColumn& column : design) column.stress.fixed = is_held ? 0 : not_a_number;
  fitter.by_modes = false;
  fitter.options.modes = 0;
  return regression_problem(std::move(fitter), data, {{std::move(design)}, {}});
}

TestResult against_separate_lives(const std::string& name, const Fitted& shared, Fitter fitter,
                                  const Groups& groups, const Batch& batch) {
  const LifeData& data = *shared.problem->data().rows;
  const Separate seen = fit_each(fitter, data, groups);
  const double statistic = 2 * std::max(seen.loglik - shared.fit.loglik, 0.0);
  const double freedom = seen.parameters - double(shared.fit.free.size());
  if (freedom < 1 && !chooses_modes(fitter) && seen.is_regular && seen.fewest_failures > 0)
    throw std::invalid_argument("the model has no free shape that could differ.");
  const double needed = ample_failures * std::sqrt(std::max(double(groups.size()) / few_groups, 1.0));
  if (seen.is_regular && shared.fit.status == Status::converged && !chooses_modes(fitter) &&
      seen.fewest_failures >= needed)
    return {name, statistic, chi_squared_tail(statistic, freedom)};

  std::vector<std::size_t> group_of(data.size());
  for (std::size_t g = 0; g < groups.size(); ++g) {
    for (std::size_t row : groups[g]) group_of[row] = g;
  }
  fitter.options.workers = 1;
  const Sampler draw = shared.problem->sampler(shared.fit);
  const Replicates done = run_replicates(batch, 1, [&](Random& random, double* out) {
    const Dataset sample = draw(random);
    Groups own(groups.size());
    for (std::size_t i = 0; i < sample.rows->size(); ++i)
      own[group_of[sample.origin.empty() ? i : sample.origin[i]]].push_back(i);
    *out =
        2 *
        std::max(fit_each(fitter, *sample.rows, own).loglik - shared.problem->on(sample)->fit(1).loglik, 0.0);
    return Status::converged;
  });
  return simulated_test(name, statistic, done, 0);
}

}  // namespace

TestResult same_life(const Fitter& fitter, std::shared_ptr<const LifeData> data, const Grouping& grouping,
                     const Batch& batch) {
  const Groups groups = rows_of(grouping);
  Fitted pooled = solve(life_problem(fitter, data), batch.workers);
  try {
    pooled = solve(by_level(fitter, data, groups, true), batch.workers);
  } catch (
      const std::invalid_argument&) {  // The model is no regression, so the groups share their censoring.
  }
  return against_separate_lives("same life", pooled, fitter, groups, batch);
}

TestResult same_shape(const Fitter& fitter, std::shared_ptr<const LifeData> data, const Grouping& grouping,
                      const Batch& batch) {
  const Groups groups = rows_of(grouping);
  for (const auto& group : groups) {
    if (data->subset(group.data(), group.size()).failures() == 0)
      throw NoMaximumError("a group has no failures, so it has no shape.");
  }
  return against_separate_lives("same shape", solve(by_level(fitter, data, groups, false), batch.workers),
                                fitter, groups, batch);
}

TestResult log_rank(const LifeData& data, const Grouping& grouping) {
  const Groups groups = rows_of(grouping);
  const std::size_t n = groups.size();
  if (n > most_ranked_groups) throw std::invalid_argument("it takes at most 500 groups.");
  // At one age, failures come first, and then the units that leave or enter.
  enum Change { failure, suspension, entry };
  std::vector<std::tuple<double, Change, std::size_t, double>> changes;
  Vector at_risk(n), excess(n);
  for (std::size_t g = 0; g < n; ++g) {
    for (std::size_t i : groups[g]) {
      const Row row = data[i];
      if (row.count == 0) continue;
      if ((row.failed() && !row.exact()) || row.cutoff < infinity)
        throw std::invalid_argument("it needs an exact age for each failure, and no cutoff.");
      const bool is_late = row.entry > 0 && row.entry < row.lower;
      if (row.entry > 0 && !is_late) continue;
      if (is_late) changes.emplace_back(row.entry, entry, g, row.count);
      if (!is_late) at_risk[g] += row.count;
      changes.emplace_back(row.lower, row.failed() ? failure : suspension, g, row.count);
    }
  }
  std::sort(changes.begin(), changes.end());
  Matrix variance(n);
  for (std::size_t k = 0; k < changes.size(); ++k) {
    check_interrupt_at(k);
    const auto [age, change, group, count] = changes[k];
    const bool is_first = k == 0 || std::get<0>(changes[k - 1]) != age;
    if (change == failure && is_first) {
      double failed = 0, total = 0;
      for (std::size_t m = k;
           m < changes.size() && std::get<0>(changes[m]) == age && std::get<1>(changes[m]) == failure; ++m)
        failed += std::get<3>(changes[m]);
      for (double units : at_risk) total += units;
      const double spread = total > 1 ? failed * (total - failed) / (total - 1) : 0;
      for (std::size_t a = 0; a < n; ++a) {
        const double share = at_risk[a] / total;
        excess[a] -= failed * share;
        for (std::size_t b = 0; b < n; ++b)
          variance(a, b) += spread * share * ((a == b) - at_risk[b] / total);
      }
    }
    if (change == failure) excess[group] += count;
    at_risk[group] += change == entry ? count : -count;
  }
  // Elimination passes over the groups that those before them determine, as they do the last one.
  double statistic = 0, freedom = 0;
  const Matrix whole = variance;
  for (std::size_t a = 0; a < n; ++a) {
    if (!(variance(a, a) > 1e-9 * whole(a, a))) continue;
    statistic += excess[a] * excess[a] / variance(a, a);
    ++freedom;
    for (std::size_t b = a + 1; b < n; ++b) {
      const double part = variance(b, a) / variance(a, a);
      excess[b] -= part * excess[a];
      for (std::size_t c = a + 1; c < n; ++c) variance(b, c) -= part * variance(a, c);
    }
  }
  if (freedom == 0) throw NoMaximumError("no failure came while units of two groups were running.");
  return {"log-rank", statistic, chi_squared_tail(statistic, freedom)};
}

}  // namespace pywb::core

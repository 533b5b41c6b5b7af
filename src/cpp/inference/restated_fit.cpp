#include "inference/restated_fit.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <tuple>

#include "data/merging.hpp"
#include "inference/comparison.hpp"

namespace pywb::core {
namespace {

constexpr std::size_t long_sample = 5000;

bool is_same_estimate(const Fit& first, const Fit& second) {
  // In standard errors. Two searches that end at one maximum agree far better.
  constexpr double tolerance = 1e-3;
  if (first.model.family().signature() != second.model.family().signature() || first.states != second.states)
    return false;
  for (std::size_t i = 0; i < first.se.size(); ++i) {
    if (std::abs(first.model.values()[i] - second.model.values()[i]) > tolerance * first.se[i]) return false;
  }
  return second.is_maximum();
}

}  // namespace

Fitted with_merged_suspensions(const Fitted& fitted) {
  const Problem& problem = *fitted.problem;
  const LifeData* const rows = problem.data().rows.get();
  const Traits& traits = fitted.fit.model.family().traits();
  if (!rows || problem.regressors() || !problem.is_row_by_row()) return fitted;
  if (rows->size() < long_sample || !traits.life || traits.discrete) return fitted;
  std::optional<LifeData> fewer = merged_suspensions(*rows);
  if (!fewer) return fitted;
  return {problem.on({std::make_shared<LifeData>(std::move(*fewer))}), fitted.fit};
}

ProblemPtr on_sorted_rows(const ProblemPtr& problem) {
  const LifeData* const rows = problem->data().rows.get();
  if (!rows || problem->regressors() || !problem->is_row_by_row() || rows->size() >= long_sample)
    return problem;
  std::vector<std::size_t> order(rows->size());
  std::iota(order.begin(), order.end(), 0);
  const auto key = [&](std::size_t i) {
    const Row row = (*rows)[i];
    return std::tuple(row.lower, row.upper, row.entry, row.cutoff, row.count, rows->candidates(i));
  };
  const auto is_before = [&](std::size_t a, std::size_t b) { return key(a) < key(b); };
  if (std::is_sorted(order.begin(), order.end(), is_before)) return problem;
  std::sort(order.begin(), order.end(), is_before);
  return problem->on({std::make_shared<LifeData>(rows->subset(order.data(), order.size()))});
}

Fitted refitted_on_sorted_rows(const Fitted& fitted) {
  const ProblemPtr sorted = on_sorted_rows(fitted.problem);
  if (sorted == fitted.problem) return fitted;
  Fitted again{sorted, fitted.fit};
  if (fitted.fit.model.family().traits().numerical) return again;  // Such a fit can take seconds.
  failure_of([&] {
    Fit repeated = sorted->fit(all_workers);
    if (is_same_estimate(fitted.fit, repeated)) again.fit = std::move(repeated);
  });
  return again;
}

}  // namespace pywb::core

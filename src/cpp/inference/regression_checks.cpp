#include "inference/regression_checks.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "data/causes.hpp"
#include "fitting/batches.hpp"
#include "numerics/text.hpp"
#include "pywb/errors.hpp"

namespace pywb::core {
namespace {

// With this many failures for each parameter, a test at 5% by chi-squared rejects under 6% of the time.
constexpr double ample_failures = 20;
// Beyond this product of rows and squared parameters, a simulation would take many seconds.
constexpr double most_simulated_work = 60'000;
// A scale for each setting is a fair alternative only if the settings have this many failures on average.
constexpr double least_failures_per_setting = 3;

const Regressors& regressors_of(const Fitted& fitted) {
  if (!fitted.problem->regressors()) throw std::invalid_argument("this model has no terms to test.");
  return *fitted.problem->regressors();
}

Fitted refitted(const Fitted& fitted, Regressors regressors, int workers) {
  const Problem& problem = *fitted.problem;
  return solve(
      problem.with_effects(regression_problem(problem.fitter(), problem.data().rows, std::move(regressors))),
      workers);
}

TestResult nested_test(const std::string& name, const Fitted& simpler, const Fitted& fuller,
                       const Batch& batch) {
  const LifeData& data = *fuller.problem->data().rows;
  const double parameters = double(fuller.fit.free.size()),
               freedom = parameters - double(simpler.fit.free.size());
  const double statistic = 2 * std::max(fuller.fit.loglik - simpler.fit.loglik, 0.0);
  const std::string full_name = name + " (" + counted(freedom, "degree") + " of freedom)";
  const bool has_few =
      data.failures() < ample_failures * parameters ||
      (has_batches(*fuller.problem) && double(batch_count(*fuller.problem)) < ample_failures);
  const bool is_quick = double(data.size()) * parameters * parameters <= most_simulated_work &&
                        (!fuller.problem->fitter().by_causes || is_separable(data)) &&
                        (fuller.problem->fitter().by_causes || fuller.problem->fitter().family->size() <= 2);
  if (has_few && is_quick)
    return simulated_test(full_name, statistic, null_likelihood_ratios(simpler, *fuller.problem, batch), 0);
  TestResult test{full_name, statistic, chi_squared_tail(statistic, freedom)};
  if (has_few)
    test.notes.push_back(Remark::aside(
        "rough_pvalue",
        "there are few failures for so many parameters, so the p-values may be somewhat too small."));
  return test;
}

std::size_t free_on_scale(const Design& design) {
  return std::size_t(std::count_if(design.begin(), design.end(), [](const StressColumn& column) {
    return column.is_free() && column.is_on_scale();
  }));
}

// The settings as the scale sees them, which leaves out the terms of the shape.
std::vector<std::vector<std::size_t>> settings_of(const Design& design, const LifeData& data) {
  Regressors own{{{}}, {}};
  for (const StressColumn& column : design) {
    if (column.stress.target != ActsOn::shape) own.designs[0].push_back(column);
  }
  return own.levels(data);
}

Design with_a_scale_for_each_setting(const Design& design, const LifeData& data) {
  const auto settings = settings_of(design, data);
  const double count = double(settings.size());
  if (settings.size() + design.size() > max_stresses || data.failures() < least_failures_per_setting * count)
    throw NoMaximumError("there are too many settings.");
  if (settings.size() <= 1 + free_on_scale(design)) return design;
  Design fuller = level_columns(settings, data);
  std::copy_if(design.begin(), design.end(), std::back_inserter(fuller),
               [](const StressColumn& column) { return !column.is_on_scale(); });
  return fuller;
}

Design with_curves(const Design& design, const LifeData& data) {
  Design fuller;
  for (const StressColumn& column : design) {
    if (!column.is_on_scale() || !column.is_free() || fuller.size() + design.size() >= max_stresses) continue;
    std::set<double> values;
    for (std::size_t i = 0; i < data.size() && values.size() < 3; ++i) {
      if (data[i].failed() && data[i].count > 0) values.insert(column.x[i]);
    }
    if (values.size() < 3) continue;
    Vector squares = column.x;
    for (double& x : squares) x *= x;
    fuller.emplace_back(Stress{"the square of " + column.stress.name, Law::linear}, squares.data(),
                        squares.size(), data, Steps());
  }
  fuller.insert(fuller.end(), design.begin(), design.end());
  return fuller;
}

}  // namespace

TestResult term_test(const Fitted& fitted, const std::vector<std::size_t>& places, const std::string& name,
                     const Batch& batch) {
  Regressors without = regressors_of(fitted);
  std::size_t place = 0;
  for (Design& design : without.designs) {
    for (StressColumn& column : design) {
      if (std::count(places.begin(), places.end(), place++)) column.stress.fixed = 0;
    }
  }
  return nested_test(name, refitted(fitted, std::move(without), batch.workers), fitted, batch);
}

TestResult law_test(const Fitted& fitted, const Batch& batch) {
  const Regressors& regressors = regressors_of(fitted);
  if (!regressors.steps.empty())
    throw std::invalid_argument(
        "in a step-stress test no unit stays at one setting. Look at the residuals instead.");
  const auto against = [&](const auto& widen, const std::string& name) {
    Regressors wider;
    for (const Design& design : regressors.designs)
      wider.designs.push_back(widen(design, *fitted.problem->data().rows));
    const Fitted fuller = refitted(fitted, std::move(wider), batch.workers);
    if (fuller.fit.free.size() <= fitted.fit.free.size())
      throw std::invalid_argument(
          "the law has as many coefficients as there are settings with failures, so it always fits them.");
    return nested_test(name, fitted, fuller, batch);
  };
  try {
    return against(with_a_scale_for_each_setting, "a scale for each setting against the law");
  } catch (const NoMaximumError&) {  // The curves are tried next.
  }
  try {
    return against(with_curves, "a curve in each measured term against the law");
  } catch (const NoMaximumError&) {
    throw NoMaximumError("the failures are too few to fit a more general model to compare the law with.");
  }
}

Residuals residuals(const Fitted& fitted) {
  const LifeData& data = *fitted.problem->data().rows;
  const std::size_t n = data.size();
  Vector ages(4 * n);
  for (std::size_t i = 0; i < n; ++i) {
    const Row row = data[i];
    ages[i] = std::max(row.entry, 0.0);
    ages[n + i] = std::max(row.lower, ages[i]);
    ages[2 * n + i] = row.upper;
    ages[3 * n + i] = row.cutoff;
  }
  const Vector cumulative = fitted.problem->row_lives(fitted.fit.model)->cumulative_hazard(ages);
  Residuals found;
  for (std::size_t i = 0; i < n; ++i) {
    const double at_cutoff = cumulative[3 * n + i];
    const auto since_entry = [&](double reached) {
      if (!(at_cutoff < infinity)) return reached - cumulative[i];
      return reached - cumulative[i] +
             std::log(std::expm1(cumulative[i] - at_cutoff) /
                      std::expm1(std::min(reached - at_cutoff, -0.0)));
    };
    const double lower = since_entry(cumulative[n + i]);
    const double upper = data[i].failed() ? since_entry(cumulative[2 * n + i]) : infinity,
                 width = upper - lower;
    found.lower.push_back(lower);
    found.upper.push_back(upper);
    const bool is_interval = data[i].failed() && width > 0;
    found.values.push_back(lower + (!is_interval ? 0 : width < infinity ? 1 - width / std::expm1(width) : 1));
  }
  return found;
}

}  // namespace pywb::core

// The model is fitted again, knowing of the first k failures only that they came before the next. Let E(t) be
// the failures that this fit expects by the age t among the units at risk. If the model is right, the ratios
// of E at those k failures to E at the next are uniform, so the mean of minus their logarithms is near 1. The
// error of the shape makes it about F-distributed, on 2k degrees of freedom and twice the other failures.
#include "inference/early_failures.hpp"

#include <algorithm>
#include <cmath>

#include "inference/comparison.hpp"
#include "inference/restated_fit.hpp"
#include "inference/significance.hpp"
#include "numerics/dialect.hpp"
#include "numerics/text.hpp"

namespace pywb::core {
namespace {

// With more failures, the other families of the model's check find such a subpopulation.
constexpr double least_failures = 15, most_failures = 2000;
// In simulation a quarter has about the best power against a weak tenth.
constexpr double early_share = 0.25;
constexpr double false_alarms = 0.02;

// The age of the first failure that is not early. NaN if the rows are not of the kinds that the test needs.
double end_of_early_failures(const LifeData& data) {
  std::vector<std::pair<double, double>> failures;
  for (std::size_t i = 0; i < data.size(); ++i) {
    const Row row = data[i];
    if (row.count == 0) continue;
    if ((row.failed() && !row.exact()) || row.cutoff < infinity || row.entry > 0) return not_a_number;
    if (row.failed()) failures.emplace_back(row.lower, row.count);
  }
  std::sort(failures.begin(), failures.end());
  double passed = 0;
  for (const auto& [age, count] : failures) {
    if ((passed += count) > std::ceil(early_share * data.failures())) return age;
  }
  return not_a_number;
}

LifeData with_early_ages_hidden(const LifeData& data, double end, double start) {
  Vector lower, upper, count;
  for (std::size_t i = 0; i < data.size(); ++i) {
    const Row row = data[i];
    lower.push_back(row.upper < end ? start : row.lower);
    upper.push_back(std::max(row.upper, end));
    count.push_back(row.count);
  }
  return LifeData::from_intervals(lower.data(), upper.data(), data.size()).with_counts(std::move(count));
}

struct Earliness {
  double failures, mean_log_ratio;
};

Earliness earliness(const LifeData& data, const Model& life, double end) {
  std::vector<Row> rows;
  for (std::size_t i = 0; i < data.size(); ++i) {
    if (data[i].lower < end && data[i].count > 0) rows.push_back(data[i]);
  }
  std::sort(rows.begin(), rows.end(), [](const Row& a, const Row& b) { return a.lower < b.lower; });
  double at_risk = data.units(), of_those_gone = 0, failures = 0, sum = 0;
  for (const Row& row : rows) {
    const double cumulative = life(Function::cumhazard, row.lower);
    if (row.failed()) {
      failures += row.count;
      sum += row.count * std::log(of_those_gone + at_risk * cumulative);
    }
    of_those_gone += row.count * cumulative;
    at_risk -= row.count;
  }
  return {failures, std::log(of_those_gone + at_risk * life(Function::cumhazard, end)) - sum / failures};
}

}  // namespace

std::optional<std::string> early_failures_note(const Fitted& whole) {
  const Fit& fit = whole.fit;
  const double failures = whole.problem->data().rows->failures();
  if (whole.problem->regressors() || whole.problem->fitter().by_causes || fit.status != Status::converged ||
      fit.free.size() != 2 || fit.model.values().size() != 2 || failures < least_failures ||
      failures > most_failures)
    return {};
  const Fitted fitted = with_merged_suspensions(whole);
  const LifeData& data = *fitted.problem->data().rows;
  const double end = end_of_early_failures(data);
  std::optional<std::string> note;
  if (std::isnan(end)) return note;
  failure_of([&] {
    const auto hidden =
        std::make_shared<LifeData>(with_early_ages_hidden(data, end, fit.model.support().lower));
    const Fit of_rest = fitted.problem->as_fitted(fit)->on({hidden})->fit(1);
    const auto [early, ratio] = earliness(data, of_rest.model, end);
    if (of_rest.status != Status::converged || !(early > 0 && ratio > 1)) return;
    const double pvalue = f_tail(ratio, 2 * early, 2 * (failures - early - 1));
    if (!(pvalue < false_alarms)) return;
    note = "the first " + counted(early, "failure") +
           " came earlier than the others lead one to expect (p = " + rounded_text(pvalue, 2) +
           "). Some of the units may be weak, or have an early failure mode, and then early lives such as B1 "
           "are too optimistic. Look at a probability plot, and try " +
           option_for_model("weibull-mixture") + " with 2 modes.";
  });
  return note;
}

}  // namespace pywb::core

#include "inference/common_shape.hpp"

#include <algorithm>
#include <set>

#include "data/causes.hpp"
#include "fitting/catalogue.hpp"
#include "numerics/text.hpp"
#include "pywb/errors.hpp"

namespace pywb::core {
namespace {

using Levels = std::vector<std::vector<std::size_t>>;

// Every level but the first takes a coefficient.
constexpr std::size_t max_levels = max_stresses + 1;
// With fewer failures at a level, its own shape is so biased that the p-value is noticeably too small.
constexpr double enough_failures_per_level = 10;

struct Tally {
  double statistic = 0, freedom = 0;
  double fewest_failures = infinity;
  // A level is known by its first row.
  std::size_t sparsest = 0;
  std::set<std::size_t> left_out;
};

// The fit with one shape, and a scale for each of these levels.
Fit common_fit(const Fitter& fitter, const LifeData& data, const Levels& levels) {
  std::vector<std::size_t> rows;
  Levels places;
  for (const auto& level : levels) {
    Levels::value_type& own = places.emplace_back();
    for (std::size_t row : level) {
      own.push_back(rows.size());
      rows.push_back(row);
    }
  }
  const auto joined = std::make_shared<const LifeData>(data.subset(rows.data(), rows.size()));
  return regression_problem(fitter, joined, {{level_columns(places, *joined)}, {}})->fit(all_workers);
}

void add_life(Tally& tally, const Fitter& fitter, const LifeData& data, const Levels& levels) {
  Levels kept;
  double loglik = 0, parameters = 0, fewest = infinity;
  std::size_t sparsest = 0;
  for (const auto& level : levels) {
    const LifeData rows = data.subset(level.data(), level.size());
    try {
      const Fit alone = fitter(rows);
      if (alone.status != Status::converged) {
        tally.left_out.insert(level[0]);
        continue;
      }
      kept.push_back(level);
      loglik += alone.loglik;
      parameters += double(alone.free.size());
      if (rows.failures() < fewest) sparsest = level[0];
      fewest = std::min(fewest, rows.failures());
    } catch (const NoMaximumError&) {
      tally.left_out.insert(level[0]);
    }
  }
  if (kept.size() < 2) return;
  const Fit common = common_fit(fitter, data, kept);
  if (common.status != Status::converged)
    throw NoMaximumError("with a scale for each level, " + fitter.name + " has no regular maximum to test.");
  tally.statistic += 2 * std::max(loglik - common.loglik, 0.0);
  tally.freedom += parameters - double(common.free.size());
  if (fewest < tally.fewest_failures) tally.sparsest = sparsest;
  tally.fewest_failures = std::min(tally.fewest_failures, fewest);
}

// To each cause, the failures of the others are suspensions.
void add_causes(Tally& tally, const Problem& regression, const Levels& levels) {
  const LifeData& data = *regression.data().rows;
  if (!is_separable(data))
    throw std::invalid_argument(
        "with causes, the test needs an exact time and one known cause for each failure, and no cutoff.");
  const auto& fixed = regression.fitter().options.fixed;
  for (std::size_t j = 0; j < data.causes(); ++j) {
    const auto is_own_shape = [&](const auto& held) { return held.first == indexed("shape", j); };
    if (std::none_of(fixed.begin(), fixed.end(), is_own_shape))
      add_life(tally, named_model("weibull"), seen_by(j, data, false), levels);
  }
}

// As in "the level with temp = 10, lot=b". A factor's first level has no column, and so adds nothing to the
// name.
std::string level_at(const Regressors& regressors, std::size_t row) {
  std::vector<std::string> settings;
  for (const Design& design : regressors.designs) {
    for (const StressColumn& column : design) {
      const Stress& stress = column.stress;
      if (stress.target == ActsOn::shape || stress.law == Law::log_kelvin) continue;
      const double value = stress.decoded(column.centre + column.spread * column.x[row]);
      if (stress.law == Law::level && value < 0.5) continue;
      // Decoding leaves a rounding error where the value was 0.
      const std::string number = rounded_text(
          std::abs(value) < 1e-9 * std::max(column.spread, stress.law == Law::arrhenius ? 1.0 : 0.0) ? 0
                                                                                                     : value,
          6);
      const std::string setting = stress.law == Law::level ? stress.name : stress.name + " = " + number;
      if (!std::count(settings.begin(), settings.end(), setting)) settings.push_back(setting);
    }
  }
  return settings.empty() ? "the first level" : "the level with " + listed(settings);
}

}  // namespace

TestResult common_shape(const Problem& regression) {
  const Regressors* const regressors = regression.regressors();
  if (!regressors) throw std::invalid_argument("this model has no stresses, so it has no levels to compare.");
  if (!regression.is_row_by_row())
    throw std::invalid_argument("differences between batches would be taken for differences of shape.");
  if (!regressors->steps.empty())
    throw std::invalid_argument(
        "in a step-stress test every unit meets the same stresses, so no level has a shape of its own.");
  const Levels levels = regressors->levels(*regression.data().rows);
  if (levels.size() > max_levels) {
    throw NoMaximumError("there are " + grouped_digits(levels.size()) +
                         " different settings, but the test takes at most " + std::to_string(max_levels) +
                         ". Round the values.");
  }
  Tally tally;
  if (regression.fitter().by_causes) {
    add_causes(tally, regression, levels);
  } else {
    add_life(tally, regression.fitter(), *regression.data().rows, levels);
  }
  if (tally.freedom < 1)
    throw NoMaximumError("the test needs a free shape, and two settings with enough failures to fit alone.");
  TestResult test{"a shape for each level against one (" + counted(tally.freedom, "degree") + " of freedom)",
                  tally.statistic, chi_squared_tail(tally.statistic, tally.freedom)};
  if (!tally.left_out.empty()) {
    const std::size_t others = tally.left_out.size() - 1;
    test.notes.push_back(Remark::aside(
        "levels_left_out",
        "the test of one shape leaves out " + level_at(*regressors, *tally.left_out.begin()) +
            (others ? " and " + counted(double(others), "other level") + ", which have" : ", which has") +
            " too few failures to be fitted alone. The fit itself uses every level."));
  }
  if (tally.fewest_failures < enough_failures_per_level)
    test.notes.push_back(
        Remark::aside("rough_pvalue", level_at(*regressors, tally.sparsest) + " has only " +
                                          counted(tally.fewest_failures, "failure") +
                                          ", so the p-value for one shape is likely to be too small."));
  return test;
}

}  // namespace pywb::core

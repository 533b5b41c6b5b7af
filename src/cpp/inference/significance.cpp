#include "inference/significance.hpp"

#include <algorithm>
#include <cmath>

#include "fitting/catalogue.hpp"
#include "inference/edf_statistics.hpp"
#include "inference/nesting.hpp"
#include "models/compositions/compositions.hpp"
#include "models/families/families.hpp"
#include "numerics/text.hpp"

namespace pywb::core {
namespace {

// Statistics this close are tied: both fits have found the same maximum.
constexpr double tied = 1e-6;

double twice_gain(const Fit& simpler, const Fit& fuller) {
  return 2 * std::max(fuller.loglik - simpler.loglik, 0.0);
}

// "weibull", or for a regression "weibull with temp and volts".
std::string described(const Problem& problem) {
  if (!problem.regressors()) return problem.fitter().name;
  std::vector<std::string> stresses;
  for (const Design& design : problem.regressors()->designs) {
    for (const StressColumn& column : design) {
      const std::string& name = column.stress.name;
      const std::string stress = column.stress.law == Law::level ? name.substr(0, name.find('=')) : name;
      if (!std::count(stresses.begin(), stresses.end(), stress)) stresses.push_back(stress);
    }
  }
  return problem.fitter().name + " with " + listed(stresses);
}

bool have_same_causes(const LifeData& first, const LifeData& second) {
  for (std::size_t i = 0; i < first.size(); ++i) {
    if (first.candidates(i) != second.candidates(i)) return false;
  }
  return true;
}

void require_comparable(const Problem& first, const Problem& second) {
  const bool by_causes = first.fitter().by_causes;
  const std::string different =
      "the two fits are of different data, so their likelihoods cannot be compared.";
  if (!have_same_lives(first.data(), second.data())) throw std::invalid_argument(different);
  if (by_causes != second.fitter().by_causes)
    throw std::invalid_argument(
        "only one of the two likelihoods includes the causes, so they cannot be compared.");
  if (by_causes && !have_same_causes(*first.data().rows, *second.data().rows))
    throw std::invalid_argument(different);
  if (first.fitter().family->traits().discrete != second.fitter().family->traits().discrete)
    throw std::invalid_argument(
        "one model is discrete and the other continuous, so their likelihoods cannot be compared.");
}

// The modes of a poly-Weibull or the parts of a mixture of Weibulls. It is 0 for any other family.
std::size_t weibulls_in(const Family& family) {
  if (!family.is_mixture()) return family.weibull_modes();
  const std::vector<Structure>& parts = family.structure().parts;
  const auto is_weibull = [](const Structure& part) { return part.text() == weibull()->structure().text(); };
  return std::all_of(parts.begin(), parts.end(), is_weibull) ? parts.size() : 0;
}

}  // namespace

TestResult simulated_test(std::string name, double statistic, const Replicates& done, std::size_t column) {
  double known = 0, as_large = 0;
  for (double value : done.column(column)) {
    known += !std::isnan(value);
    as_large += value >= statistic - tied;
  }
  const Outcomes outcomes = done.outcomes();
  const bool some_failed = outcomes[std::size_t(ReplicateStatus::failed)] > 0;
  return {std::move(name),   statistic,   known > 0 ? (as_large + 1) / (known + 1) : not_a_number,
          done.notes(false), some_failed, outcomes};
}

// At the age -log(1 - x), this family's distribution is the beta's at x.
double f_tail(double ratio, double above, double below) {
  static const FamilyPtr family = beta_generated(exponential());
  return Model(family, {1, above / 2, below / 2})(Function::sf, std::log1p(ratio * above / below));
}

double chi_squared_tail(double statistic, double freedom) {
  return Model(gamma_family(), {freedom / 2, 2})(Function::sf, statistic);
}

std::array<TestResult, 3> goodness_of_fit(const Fitted& fitted, const Replicator& replicator) {
  const EdfStatistics seen =
      edf_statistics(*fitted.problem->row_lives(fitted.fit.model), *fitted.problem->data().rows);
  const Replicates done = replicator();
  std::array tests{simulated_test("Kolmogorov-Smirnov", seen.kolmogorov_smirnov, done, 0),
                   simulated_test("Anderson-Darling", seen.anderson_darling, done, 1),
                   simulated_test("Cramer-von Mises", seen.cramer_von_mises, done, 2)};
  if (const ProblemPtr design = design_of_null_samples(fitted); design != fitted.problem) {
    for (TestResult& test : tests) {
      test.notes.push_back(Remark::aside(
          "simulated_on_part", "the statistics are those of all the data. Each simulated sample has " +
                                   counted(design->data().rows->units(), "unit") +
                                   ", since their distributions hardly change with more."));
    }
  }
  return tests;
}

TestResult likelihood_ratio(const Fitted& simpler, const Fitted& fuller, TestMethod method,
                            const Replicator& replicator) {
  require_comparable(*simpler.problem, *fuller.problem);
  const std::string inner = described(*simpler.problem), outer = described(*fuller.problem),
                    name = outer + " against " + inner;
  const double statistic = twice_gain(simpler.fit, fuller.fit);
  if (method == TestMethod::bootstrap) return simulated_test(name, statistic, replicator(), 0);
  const Nesting relation = nesting(simpler, fuller);
  if (relation == Nesting::none) {
    throw std::invalid_argument(
        inner + " is not known to be a special case of " + outer +
        ", as they were fitted. Give the simpler fit first; or use method=\"bootstrap\", or pywb.compare.");
  }
  if (method == TestMethod::automatic && (relation == Nesting::limit || fuller.fit.status == Status::bounded))
    return simulated_test(name, statistic, replicator(), 0);
  const double freedom = std::max(double(fuller.fit.free.size()) - double(simpler.fit.free.size()), 1.0);
  TestResult test{name, statistic, chi_squared_tail(statistic, freedom)};
  if (relation == Nesting::limit) {
    test.notes = {Remark::caution("not_chi_squared",
                                  "the simpler model is a limit of the other, so chi-squared does not hold. "
                                  "Use method=\"bootstrap\".")};
    test.is_doubtful = true;
  }
  return test;
}

ProblemPtr with_another_mode(const Fitted& fitted) {
  const Fitter& asked = fitted.problem->fitter();
  const Family& family = fitted.fit.model.family();
  if (asked.by_causes || !asked.options.fixed.empty() || weibulls_in(family) == 0) {
    throw std::invalid_argument(
        "another_mode tests a Weibull, a poly-Weibull or a Weibull mixture, with nothing fixed and no "
        "causes. For this " +
        asked.name + ", fit the fuller model and use pywb.likelihood_ratio.");
  }
  Fitter fuller = named_model(family.is_mixture() ? "weibull-mixture" : "poly-weibull");
  fuller.options.modes = weibulls_in(family) + 1;
  fuller.options.max_shape = asked.options.max_shape;
  return life_problem(std::move(fuller), fitted.problem->data().rows);
}

// Half of all samples have their estimate at the end, where the statistic is 0.
TestResult edge_test(std::string name, double simpler_loglik, double fuller_loglik) {
  constexpr double rounding_error = 1e-6;
  const double statistic = 2 * std::max(fuller_loglik - simpler_loglik, 0.0);
  return {std::move(name), statistic, statistic > rounding_error ? chi_squared_tail(statistic, 1) / 2 : 1};
}

TestResult batch_test(const Fitted& fitted) {
  return edge_test("batches that differ against batches that are alike",
                   fitted.problem->without_effects().fit(all_workers).loglik, fitted.fit.loglik);
}

TestResult another_mode(const Fitted& fitted, const Replicator& replicator) {
  const Fitted fuller = solve(with_another_mode(fitted));
  const std::size_t modes = fuller.problem->fitter().options.modes;
  return simulated_test(std::to_string(modes) + " modes against " + std::to_string(modes - 1),
                        twice_gain(fitted.fit, fuller.fit), replicator(), 0);
}

}  // namespace pywb::core

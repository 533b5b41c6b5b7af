// Tests of fit, and of one model against a fuller one.
//
//   const TestResult test = likelihood_ratio(exponential_fit, weibull_fit, TestMethod::automatic, [&] {
//     return null_likelihood_ratios(exponential_fit, *weibull_fit.problem, batch);
//   });
#pragma once

#include "inference/replicates.hpp"

namespace pywb::core {

struct TestResult {
  std::string name;
  double statistic, pvalue;
  Remarks notes{};
  bool is_doubtful = false;            // If so, the first note says why, and a front end should warn of it.
  std::optional<Outcomes> outcomes{};  // If the p-value was simulated. Otherwise it is from chi-squared.
};

// The observed statistic counts as one of the replicates, so that a p-value is never 0.
TestResult simulated_test(std::string name, double statistic, const Replicates& done, std::size_t column);

double chi_squared_tail(double statistic, double freedom);
// The chance that a ratio of mean squares with these degrees of freedom is greater.
double f_tail(double ratio, double above, double below);

// Kolmogorov-Smirnov, Anderson-Darling and Cramer-von Mises. `replicator` runs null_edf_statistics.
std::array<TestResult, 3> goodness_of_fit(const Fitted& fitted, const Replicator& replicator);

enum class TestMethod {
  automatic,  // Chi-squared if the simpler model is a regular special case, and otherwise the bootstrap.
  chi_squared,
  bootstrap,  // It serves for models that are not nested too.
};

// `replicator` runs null_likelihood_ratios, and is called only if the p-value is simulated. Throws
// std::invalid_argument if the two cannot be compared.
TestResult likelihood_ratio(const Fitted& simpler, const Fitted& fuller, TestMethod method,
                            const Replicator& replicator);

// The likelihood ratio for a parameter that the simpler fit holds at an end of its range.
TestResult edge_test(std::string name, double simpler_loglik, double fuller_loglik);

// That test of a fit's batches against none.
TestResult batch_test(const Fitted& fitted);

// The same data with one more Weibull mode or part. Throws std::invalid_argument for any other model.
ProblemPtr with_another_mode(const Fitted& fitted);

// `replicator` runs null_likelihood_ratios against that problem.
TestResult another_mode(const Fitted& fitted, const Replicator& replicator);

}  // namespace pywb::core

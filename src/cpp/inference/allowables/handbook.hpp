// The tests and the basis values of CMH-17-1G, volume 1, chapter 8, for one condition.
#pragma once

#include "inference/allowables/strengths.hpp"

namespace pywb::core {

// The places of the values that the maximum normed residual marks at 5%, as it is repeated without each.
std::vector<std::size_t> outliers_among(const Vector& values);

// The k-sample Anderson-Darling statistic, and its critical value at 2.5%. NaN if the values are too few.
std::pair<double, double> batch_statistic(const Batches& batches);

// The p-value of Levene's test that the batches vary alike, about their medians.
double equal_variance_pvalue(const Batches& batches);

// The observed significance level of the Anderson-Darling test, for a normal or a fitted Weibull.
double normal_significance(const Vector& values);
double weibull_significance(const Vector& values, const Model& fitted);

double anova_basis(const Batches& batches, double share);

// An order statistic if there are enough values, and otherwise the method of Hanson and Koopmans, which needs
// them to be positive.
double nonparametric_basis(Vector values, double share);

}  // namespace pywb::core

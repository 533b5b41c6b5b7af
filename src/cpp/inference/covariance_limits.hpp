// Wald limits from a fit's values and covariance alone, so that they cost the same however many rows it had,
// and can be given by a fit that was saved without them.
#pragma once

#include "inference/quantity.hpp"

namespace pywb::core {

// With fewer rows than this, one pass over them gives exact derivatives in less time than differences take.
constexpr std::size_t rows_worth_a_pass = 2000;

// The life must be continuous. They agree with those of likelihood_limits.hpp to about eight digits.
std::vector<Limits> covariance_limits(const Fitted& fitted, const LimitRequest& request);

// The columns of the covariance's Cholesky factor. Each is a move of all the parameters. Those held at an
// edge count as known. Nothing if the covariance is singular.
std::optional<std::vector<Vector>> directions_of(const Fit& fit);

// A parameter's limit, which is taken on the logarithm of a positive value, or the log odds of one that has
// two bounds.
double wald_step(const Range& range, double value, double change);

}  // namespace pywb::core

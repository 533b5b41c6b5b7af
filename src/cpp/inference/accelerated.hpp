// Confidence limits from an accelerated test.
#pragma once

#include "fitting/problems/regression/fit.hpp"
#include "inference/limits.hpp"

namespace pywb::core {

// Each needs the fit's values, errors and free parameters, and `stresses` are in the order of its
// coefficients.
std::vector<Limits> parameter_limits(const StressTest& test, const StressFit& fit,
                                     const LimitOptions& options);

std::vector<Limits> limits_at_stress(const StressTest& test, const StressFit& fit, const Vector& stresses,
                                     Quantity quantity, const Vector& points, const LimitOptions& options);

// For the logarithm of one mode's life at `use` over that at `stresses`; or with `of_hazards`, for a
// Weibull's hazard at `stresses` over that at `use`.
Limits ratio_limits(const StressTest& test, const StressFit& fit, std::size_t mode, const Vector& stresses,
                    const Vector& use, bool of_hazards, const LimitOptions& options);

}  // namespace pywb::core

// The commonest regression: a Weibull or a lognormal at constant stress, with nothing held, on failures and
// suspensions at known ages. It gives what the general search does, in a fraction of the time.
#pragma once

#include "fitting/problems/regression/fit.hpp"

namespace pywb::core {

// Nothing for any other regression, or if the data are in any way unusual, as when columns are nearly
// collinear. The general search then fits them, or says what is wrong.
std::optional<Fit> fit_plain_regression(const StressTest& test, const FamilyPtr& parameters,
                                        const FitOptions& options);

}  // namespace pywb::core

// Where the climb on warranty records starts: each part fitted by itself.
#pragma once

#include "fitting/problems/warranty/likelihood.hpp"

namespace pywb::core {

// The best by AIC of a few families, for delays that could be seen only up to the date of the data. Nothing
// if no claim was reported late. Throws NoMaximumError if the claims do not show how long the delays get.
std::optional<Model> fitted_delay(const Claims& claims);

// The lognormal of the claims' own rates, which are too high since fast units fail first.
Model rough_rate(const Claims& claims);

// As `equivalent_lives`.
LifeData spread_survivors(const Claims& claims, const std::optional<Model>& delay,
                          const std::optional<Model>& rate);

}  // namespace pywb::core

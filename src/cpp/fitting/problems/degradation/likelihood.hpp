// The likelihoods of degradation. Their coordinates are those of the life's parameters, the slopes of the
// scaled stresses, and for random paths the logarithm of a reading's error.
#pragma once

#include "fitting/optimize/parameterization.hpp"
#include "fitting/problems/degradation/setting.hpp"

namespace pywb::core {

// The family that has those parameters. Its curves are the life's at the centre of the stresses.
FamilyPtr path_fit_family(PathForm form, std::size_t slopes);

// With the prior, its tail areas are very nearly confidence levels. It keeps references to the setting and
// the start.
std::shared_ptr<Objective> path_likelihood(const PathSetting& setting, const PathStart& start,
                                           const Parameterization& parameterization, bool has_prior);

}  // namespace pywb::core

// Any problem of one life or a regression, in coordinates without bounds and with priors.
#pragma once

#include "fitting/problem.hpp"

namespace pywb::core {

struct SpaceAndStarts {
  std::shared_ptr<const ParameterSpace> space;
  std::vector<Vector> starts;
};

// `estimate` is the problem's fit, if it has one. Throws std::invalid_argument for a prior that has no place.
SpaceAndStarts general_space(const ProblemPtr& problem, const Priors& priors,
                             const std::optional<Fit>& estimate, int workers);

}  // namespace pywb::core

// A life together with draws that show how far it could be wrong, from a fit or from a posterior.
#pragma once

#include "inference/posterior/posterior.hpp"

namespace pywb::core {

struct UncertainLife {
  std::optional<Model> estimate;  // A posterior has none.
  std::vector<Model> draws{};     // Empty for a life that is known.
  std::vector<std::string> warnings{}, remarks{};

  const Model& typical() const { return estimate ? *estimate : draws.at(0); }

  // At most so many draws, evenly spread. For a life that is known, the life itself.
  std::vector<Model> some_draws(std::size_t most) const;
};

// The draws are from the posterior under the default priors, which also allows for the number of modes if
// that was chosen. With thousands of failures they are from the normal approximation. If the posterior would
// be improper, they are bootstrap refits.
UncertainLife uncertain_life(const Fitted& fitted, const Vector& stresses, std::uint64_t seed);

UncertainLife uncertain_life(const Posterior& posterior, const Vector& stresses);

}  // namespace pywb::core

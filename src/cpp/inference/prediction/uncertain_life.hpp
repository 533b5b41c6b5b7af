// A life together with draws that show how far it could be wrong, from a fit or from a posterior.
#pragma once

#include "fitting/plain_likelihood.hpp"
#include "inference/posterior/posterior.hpp"
#include "inference/weibayes.hpp"

namespace pywb::core {

struct UncertainLife {
  std::optional<Model> estimate;  // A posterior has none.
  std::vector<Model> draws{};     // They are equally likely.
  Remarks warnings{}, remarks{};
  // What it was estimated from. The problem is null for a life that is known, and only a fit has `fit`.
  ProblemPtr problem{};
  std::optional<Fit> fit{};
  Vector stresses{};
  std::uint64_t seed = 0;
  bool is_from_bootstrap = false;
  bool is_pessimistic = false;  // With no failures, the draws bound the life only from below.

  // The models are then those of a warranty fit, and what they give is the age at which a claim is reported.
  bool is_of_claims = false;

  // A forecast integrates over the posterior of one Weibull on plain rows, and so has this in place of draws.
  std::shared_ptr<const PlainLikelihood> plain{};

  bool is_known() const { return draws.empty() && !plain; }

  // That of a model at each age.
  Vector cumulative_hazard(const Model& model, const Vector& ages) const;

  const Model& typical() const { return estimate ? *estimate : draws.at(0); }

  // The estimate, or else the life at the median of each parameter among the draws of the commonest form.
  Model central() const;

  bool has_chosen_modes() const;

  // At most so many draws, evenly spread. For a life that is known, the life itself.
  std::vector<Model> some_draws(std::size_t most) const;

  // The greatest age that a unit with this life was seen to reach. NaN if it is known, or is a regression's.
  double oldest_seen() const;
};

// The draws are for the modes that the fit has, from the posterior under the prior of date_prior.hpp. With
// thousands of failures they are from the normal approximation, and if the posterior would be improper they
// are bootstrap refits. The seed is not used for one Weibull, or for Weibull modes without causes.
UncertainLife uncertain_life(const Fitted& fitted, const Vector& stresses, std::uint64_t seed);

// The same for a forecast alone. It keeps the uncertainty of a delay or a usage, and may have `plain`.
UncertainLife life_for_forecast(const Fitted& fitted, const Vector& stresses, std::uint64_t seed);

// If the number of modes was chosen from the data, the life with draws from every number that they allow. It
// serves for new units, whose lives lie mostly within the ages that were seen. Any other life is unchanged.
UncertainLife with_missed_modes(const UncertainLife& life);

UncertainLife uncertain_life(const Posterior& posterior, const Vector& stresses);

// Where no unit failed. The draws' quantiles are the lower limits of Weibayes.
UncertainLife uncertain_life(const Weibayes& limits);

}  // namespace pywb::core

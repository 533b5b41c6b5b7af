// The priors of such a posterior: the user's where they are given, and otherwise those of the axes.
#pragma once

#include "inference/posterior/general_coordinates.hpp"

namespace pywb::core {

class GeneralPriors {
 public:
  // Keeps references to the problem and the coordinates. Throws std::invalid_argument for a prior that has no
  // place.
  GeneralPriors(const Problem& problem, const GeneralCoordinates& coordinates, Model centre, Priors priors);
  GeneralPriors(const GeneralPriors&) = delete;

  std::vector<PriorInUse> in_use() const;
  bool name_single_modes() const { return priors_.name_single_modes(); }

  // The centre, and the medians of the priors, with and without the centre's values where they are defaults.
  std::vector<Vector> starts() const;

  // The log density of the coordinates.
  double log_prior(const LocalLikelihood& local, const GeneralCoordinates::Decoded& at) const;

  // The fit's model with these values, which are in the frame's unit.
  Model model_of(const LocalLikelihood& local, const Vector& values) const;

 private:
  using Decoded = GeneralCoordinates::Decoded;

  std::string name_of(std::size_t a) const;
  PriorInUse default_prior(std::size_t a) const;
  void meet_life_prior(Vector& values) const;
  double log_life_prior(const LocalLikelihood& local, const Decoded& at, const Model& model) const;

  const Problem& problem_;
  const GeneralCoordinates& space_;
  Model centre_;
  Priors priors_;
  std::vector<const Model*> given_;  // For each axis, the user's prior or null.
};

}  // namespace pywb::core

// Samples from a joint model that are censored as the data were.
#pragma once

#include "data/dataset.hpp"
#include "fitting/simulation/censoring_scheme.hpp"
#include "models/model.hpp"

namespace pywb::core {

class JointSimulator {
 public:
  JointSimulator(Model model, const Lives& lives);

  Dataset draw(Random& random) const;

 private:
  Model model_;
  // What was watched until it failed or was lost from view: each component, or else just the whole unit.
  std::vector<LifeData> watched_;
  std::vector<CensoringScheme> censoring_;
};

}  // namespace pywb::core

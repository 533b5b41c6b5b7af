// How good fixes must be to meet a required life. A fix multiplies a hazard by 1 - effectiveness.
#pragma once

#include "inference/weibayes.hpp"

namespace pywb::core {

// No more than the share `quantile` of the units may fail by the age `target`.
struct Requirement {
  double target, quantile;
};

// Asks for the lower limit of that quantile under a condition, and for the confidence that it is met.
LimitRequest request_for(const Requirement& requirement, const Condition& condition, double level,
                         LimitMethod method);

// The least effectiveness of fixes to these of the life's competing modes that meets the requirement. It is 0
// if that is met already. Throws std::invalid_argument if no effectiveness below 1 is enough.
double required_effectiveness(const Model& life, const std::vector<std::size_t>& modes,
                              const Requirement& requirement);

// The same for a fit at these stresses, so that the Wald or profile limit at this level meets it.
double required_effectiveness(const Fitted& fitted, const Vector& stresses,
                              const std::vector<std::size_t>& modes, const Requirement& requirement,
                              double level, LimitMethod method);

// The same for equally likely lives, of which the share `level` must meet it. With no modes, all are fixed.
double required_effectiveness(const std::vector<Model>& lives, const std::vector<std::size_t>& modes,
                              const Requirement& requirement, double level);

// The quantile once fixes have left this share of the hazard, with its lower limit and the confidence.
Intervals assess(const Weibayes& limits, double remaining, const Requirement& requirement, double level);

}  // namespace pywb::core

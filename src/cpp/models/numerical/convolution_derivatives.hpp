// The derivatives of a sum of two smooth lives in its parameters, taken under the integral sign. One
// quadrature gives them all, where differences would need some thirty.
#pragma once

#include "models/numerical/two_stage_life.hpp"
#include "numerics/tape/procedure.hpp"

namespace pywb::core {

// Whether the part has a formula that is smooth in its parameters at every age.
bool has_smooth_life(const Family& part);

struct Convolution {
  const Family &whole, &first, &second;  // The whole has the first's parameters and then the second's.
  const TwoStageLife& stages;            // At these values.
  const Curve& table;                    // The same.
  const Vector& values;
  bool is_a_half;  // Of another sum, whose quadrature will ask for very many ages.
};

// As Procedure::evaluate, for the level and the logarithm of its slope at the log ages `x`. False if it has
// done nothing, because a derivative in x is wanted or some age is too far into a tail.
bool differentiate_convolution(const Convolution& sum, const Vector& x,
                               const std::vector<Procedure::Wanted>& wanted);

}  // namespace pywb::core

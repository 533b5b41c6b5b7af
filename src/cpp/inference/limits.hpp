// Confidence limits from the likelihood.
#pragma once

#include "data/life_data.hpp"
#include "fitting/fit.hpp"
#include "inference/local_likelihood.hpp"
#include "inference/quantity.hpp"

namespace pywb::core {

struct LimitOptions {
  bool profile = false;  // Otherwise Wald's.
  // The normal deviate of each side. One that is infinite asks for no limit, and gets the end of the range.
  double below = 0, above = 0;
  double max_shape = infinity;  // As in the fit.
  bool by_causes = false;
  // The share of the hazard that fixes leave: one number, or one for each mode of a poly-Weibull. Empty for
  // no fix.
  Vector remaining{};
  double required = not_a_number;  // A reliability whose confidence is wanted.
  Contrast contrast{};
};

// Whether the fit has limits. One that is held only by the user's own `max_shape` does.
bool is_maximum(const Fit& fit, double max_shape);

// The limits at each point. The fit must be a maximum.
std::vector<Limits> likelihood_limits(const Fit& fit, const LifeData& data, Quantity quantity,
                                      const Vector& points, const LimitOptions& options);

// The same around any maximum. `subject` has the family of the local likelihood's parameterization.
std::vector<Limits> limits_in(LocalLikelihood& local, const Fit& subject, Quantity quantity,
                              const Vector& points, const LimitOptions& options);

// The values that the quantity can have.
Support range_of(const Model& model, Quantity quantity, double at);

}  // namespace pywb::core

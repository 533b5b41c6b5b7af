// A model in coordinates that have no bounds, with a prior, so that its likelihood can be integrated.
#pragma once

#include "fitting/priors.hpp"
#include "numerics/points.hpp"

namespace pywb::core {

class ParameterSpace {
 public:
  virtual ~ParameterSpace() = default;

  // The family whose parameters the points stand for.
  virtual FamilyPtr family() const = 0;

  // For each coordinate, a rough guess at its standard deviation under the posterior.
  virtual Vector widths() const = 0;

  // The logarithm of the likelihood times the prior density of the coordinates. It lacks a constant, which is
  // the same for every number of modes.
  virtual Vector log_posterior(const Points& points) const = 0;

  // The family's parameters at a point, in the data's unit, and the way back.
  virtual Vector values(const Vector& point) const = 0;
  virtual Vector point(const Vector& values) const = 0;

  virtual std::vector<PriorInUse> priors() const = 0;
};

// A poly-Weibull or a mixture with some number of modes, which are kept in order so that labels cannot
// switch.
class ModeSpace : public ParameterSpace {
 public:
  // Points from which to look for peaks, given one with a mode fewer. For one mode that is empty.
  virtual std::vector<Vector> starts(const Vector& fewer) const = 0;
};

using ModeSpaces = std::function<std::shared_ptr<const ModeSpace>(std::size_t modes)>;

}  // namespace pywb::core

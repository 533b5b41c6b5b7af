// The coordinates in which the lives of one source can move.
#pragma once

#include <memory>
#include <optional>

#include "inference/calibrated/score_covariances.hpp"
#include "inference/several/part.hpp"
#include "inference/target.hpp"

namespace pywb::core {

// It is for one thread at a time, and keeps a reference to its source.
class SourceCoordinates {
 public:
  virtual ~SourceCoordinates() = default;

  // The estimate, the bounds, and the step over which to take differences.
  Vector origin;
  std::vector<Objective::Coordinate> bounds;
  Vector steps;

  // Throws std::invalid_argument for a point outside the family.
  virtual Model life(const Vector& point, const Condition& condition) const = 0;
  // log H at the age e^x, with its derivatives in the coordinates and then in x. False if those must be found
  // by differences.
  virtual bool level(const Vector& /*point*/, const Condition&, double /*x*/, Curvature&) const {
    return false;
  }
};

// Coordinates with a likelihood, along which a profile can go.
class SourceLikelihood : public SourceCoordinates {
 public:
  virtual Maximum& maximum() = 0;
  virtual bool has_prior() const { return false; }
  // Null where the small-sample correction must do with the likelihood's own derivatives.
  virtual std::unique_ptr<ScoreCovariances> score_covariances() { return nullptr; }
};

// They are 0 at the estimate, and have the identity as their covariance. Null if the fit's is singular. The
// part gives the estimate where there were no failures.
std::unique_ptr<SourceCoordinates> standard_coordinates(const Part& part);

// The levels of this part's life are exact, and those of any other life from its source are differences.
// A source with no failures has the likelihood of one failure, whose limits are those of Weibayes.
std::unique_ptr<SourceLikelihood> likelihood_of(const Part& part, bool is_calibrated);

}  // namespace pywb::core

// The fitted life of the units on each row, for simulation and for residuals. Here it is one distribution for
// all rows. A regression derives from this, and gives each row the life at its own stresses.
#pragma once

#include "models/model.hpp"
#include "models/poly_weibull/poly_weibull.hpp"

namespace pywb::core {

class RowLives {
 public:
  explicit RowLives(Model typical) : typical_(std::move(typical)) {}
  virtual ~RowLives() = default;

  // A life of the same kind as every row's: with its support, its atoms and its traits.
  const Model& typical() const { return typical_; }

  // `ages` has one or more columns end to end, each with an age for every row.
  virtual Vector cumulative_hazard(const Vector& ages) const {
    Vector cumulative(ages.size());
    typical_.evaluate(Function::cumhazard, ages.data(), ages.size(), cumulative.data());
    return cumulative;
  }

  // `ages` has one for every row.
  virtual Vector hazard(const Vector& ages) const {
    Vector found(ages.size());
    typical_.evaluate(Function::hazard, ages.data(), ages.size(), found.data());
    return found;
  }

  // The age at which log H reaches levels[k], for a unit of the row rows[k].
  virtual Vector ages(const std::vector<std::size_t>& /*rows*/, const Vector& levels) const {
    Vector found(levels.size());
    typical_.ages(levels.data(), levels.size(), found.data());
    return found;
  }

  // For competing risks, the chance of each cause given a failure at age t.
  virtual void cause_probability(std::size_t /*row*/, double t, double* out) const {
    mode_probability(typical_, t, out);
  }

  // The rows of each part of the test that may have been stopped at a time of its own. Empty for one part.
  virtual std::vector<std::vector<std::size_t>> strata() const { return {}; }

 private:
  Model typical_;
};

}  // namespace pywb::core

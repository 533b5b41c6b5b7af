// The stresses of a test, coded, centred and scaled, so that the fit does not depend on their size or origin.
#pragma once

#include "data/life_data.hpp"
#include "fitting/steps.hpp"
#include "fitting/stress_laws.hpp"

namespace pywb::core {

// The information matrix grows as the square of the number of stresses.
constexpr std::size_t max_stresses = 128;

struct StressColumn {
  // A column of the shape is centred too, unless it marks a level. So the family's own shape is that at the
  // first level of each factor, and at the mean of any other term.
  StressColumn(Stress stress, const double* values, std::size_t count, const LifeData& data,
               const Steps& steps);

  double standardised(double value) const { return (stress.coded(value) - centre) / spread; }
  bool is_free() const { return stress.fixed != stress.fixed; }
  bool is_on_scale() const { return stress.target == ActsOn::scale; }
  // The intercept is the logarithm of the scale at the centre, less each coefficient times this.
  double shift() const { return is_on_scale() ? centre : 0; }

  Stress stress;
  double centre = 0, spread = 1;
  Vector x;
};

// The columns of one failure mode. Those of the scale come first, then those of the shape and of the
// hazard, and those of the steps last.
using Design = std::vector<StressColumn>;

struct Regressors {
  std::vector<Design> designs;  // For each cause, or just one.
  Steps steps;                  // Empty if the stresses are constant.

  // The same for a sample whose rows come from these.
  Regressors at_rows(const std::vector<std::size_t>& rows) const;

  // The rows that have units, gathered by the stresses that they were given and by their profile of steps.
  std::vector<std::vector<std::size_t>> levels(const LifeData& data) const;
};

// A unit's exposure is the age at the centre of the stresses that does as much damage as its own age has
// (Nelson's cumulative exposure).
class Exposure {
 public:
  // The slopes are those of the scaled columns. Keeps references to the design and the steps.
  Exposure(const Design& design, const double* slopes, const Steps& steps);

  // How fast exposure grows with age for the units of a row, apart from the effect of the steps.
  double row_rate(std::size_t row) const { return rate(false, row); }

  // These take the row's rate as 1: the exposure at age t, its derivative, and the age at an exposure.
  double at(std::size_t row, double t) const;
  double slope_at(std::size_t row, double t) const;
  double age_at(std::size_t row, double exposure) const;

 private:
  double rate(bool stepped, std::size_t place) const;
  // The last step of the row's profile whose value is below x, which must be positive.
  std::size_t last_below(const Vector& values, std::size_t row, double x) const;

  const Design& design_;
  const Steps& steps_;
  Vector slopes_;
  Vector rates_, reached_;  // For each step, its rate and the exposure at its start.
};

// A column for each of these sets of rows after the first, with 1 on its rows and 0 on the others.
Design level_columns(const std::vector<std::vector<std::size_t>>& levels, const LifeData& data);

// Throws NoMaximumError, naming the stresses, if the units or their failures cannot tell some effect from the
// rest. `whose` is "" or, for one cause of several, " of cause 'seal'".
void require_contrast(const Design& design, const LifeData& data, const Steps& steps,
                      const std::string& whose);

// The same rows at the ages that would be equivalent at the centre of the stresses.
LifeData at_centre(const Design& design, const double* slopes, const LifeData& data, const Steps& steps);

}  // namespace pywb::core

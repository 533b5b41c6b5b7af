// The stresses of a test, coded, centred and scaled, so that the fit does not depend on their size or origin.
#pragma once

#include "data/life_data.hpp"
#include "fitting/stress_laws.hpp"

namespace pywb::core {

// The information matrix grows as the square of the number of stresses, and each row's formula with the
// steps.
constexpr std::size_t max_stresses = 128, max_steps = 256;

struct StressColumn {
  // `steps` has the age at which each begins.
  StressColumn(Stress stress, const double* values, std::size_t count, const LifeData& data,
               const Vector& steps);

  double standardised(double value) const { return (stress.coded(value) - centre) / spread; }
  bool is_free() const { return stress.fixed != stress.fixed; }

  Stress stress;
  double centre = 0, spread = 1;
  Vector x;
};

// The columns of one failure mode. Those of the steps come last.
using Design = std::vector<StressColumn>;

struct Regressors {
  std::vector<Design> designs;  // For each cause, or just one.
  Vector steps;                 // The age at which each begins. Empty if the stresses are constant.

  // The same for a sample whose rows come from these.
  Regressors at_rows(const std::vector<std::size_t>& rows) const;

  // The rows that have units, gathered by the stresses that they were given, apart from any steps.
  std::vector<std::vector<std::size_t>> levels(const LifeData& data) const;
};

// A unit's exposure is the age at the centre of the stresses that does as much damage as its own age has
// (Nelson's cumulative exposure).
class Exposure {
 public:
  // The slopes are those of the scaled columns. Keeps a reference to the design, which must outlive it.
  Exposure(const Design& design, const double* slopes, const Vector& steps);

  // How fast exposure grows with age for the units of a row, apart from the effect of the steps.
  double row_rate(std::size_t row) const { return rate(false, row); }

  // These are for a row whose rate is 1: the exposure at age t, its derivative, and the age at an exposure.
  double at(double t) const;
  double slope_at(double t) const;
  double age_at(double exposure) const;

 private:
  double rate(bool stepped, std::size_t place) const;

  const Design& design_;
  Vector slopes_, steps_;
  Vector rates_, reached_;  // For each step, its rate and the exposure at its start.
};

// Throws std::invalid_argument unless they start at 0 and rise.
void check_steps(const Vector& steps);

// Throws NoMaximumError, naming the stresses, if the units or their failures cannot tell some effect from the
// rest. `whose` is "" or, for one cause of several, " of cause 'seal'".
void require_contrast(const Design& design, const LifeData& data, const Vector& steps,
                      const std::string& whose);

// The same rows at the ages that would be equivalent at the centre of the stresses.
LifeData at_centre(const Design& design, const double* slopes, const LifeData& data, const Vector& steps);

}  // namespace pywb::core

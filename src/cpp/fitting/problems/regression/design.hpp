// The stresses of a test, coded, centred and scaled, so that the fit does not depend on their size or origin.
#pragma once

#include "data/life_data.hpp"
#include "fitting/problems/regression/laws.hpp"

namespace pywb::core {

// The information matrix has the square of the first, and each row's formula a term for each step.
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

// Throws std::invalid_argument unless they start at 0 and rise.
void check_steps(const Vector& steps);

// Throws NoMaximumError, naming the stresses, if the units or their failures cannot tell some effect from the
// rest. `whose` is "" or, for one cause of several, " of cause[j]".
void require_contrast(const Design& design, const LifeData& data, const Vector& steps,
                      const std::string& whose);

// The same rows at the ages that would be equivalent at the centre of the stresses.
LifeData at_centre(const Design& design, const double* slopes, const LifeData& data, const Vector& steps);

}  // namespace pywb::core

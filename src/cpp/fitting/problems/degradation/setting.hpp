// Readings as the likelihoods take them: each value as a share of the way from the typical start to the
// threshold, and each age as a share of the oldest.
#pragma once

#include <array>

#include "fitting/degradation.hpp"
#include "pywb/errors.hpp"

namespace pywb::core {

struct PathSetting {
  // Throws as `degradation_problem` does.
  PathSetting(std::shared_ptr<const Readings> given, DegradationModel asked);

  bool has_random_paths() const { return model.form <= PathForm::paris; }
  bool is_process() const { return model.form == PathForm::wiener || model.form == PathForm::gamma; }
  bool is_destructive() const { return model.form >= PathForm::normal_loss; }
  bool is_straight() const { return model.form <= PathForm::exponential; }
  // Whether the model is for the logarithm of the value.
  bool is_logged() const;
  // Whether each unit's first reading is taken as given, and so is no observation.
  bool follows_first() const { return is_process() || model.form == PathForm::paris; }

  std::size_t units() const { return readings->units(); }
  std::size_t first(std::size_t unit) const { return readings->first(unit); }
  // The first reading of a unit that is an observation.
  std::size_t first_observed(std::size_t unit) const { return first(unit) + follows_first(); }
  double value_of(double share) const;
  // The rise in the logarithm of a unit's life, under these slopes.
  double gain(std::size_t unit, const double* slopes) const;

  std::shared_ptr<const Readings> readings;
  DegradationModel model;  // Its terms are centred and scaled.
  Vector centres, spreads;
  double unit = 0, origin = 0, range = 0;  // A share is (value - origin) / range, in logarithms if need be.
  Vector t, y;                             // A crack's age is counted from its first reading.
  double log_jacobian = 0;                 // What the log-likelihood of the shares lacks.
  // For a gamma process, whether each reading is left out because it shows no change.
  std::vector<bool> is_merged;
  Remarks remarks;
};

// The life of a unit at the centre of the stresses, in the setting's unit of time.
FamilyPtr life_family(PathForm form);

// Where a search begins.
struct PathStart {
  Vector values;  // The life's parameters, the slopes, and for random paths the error of a reading.
  // For random paths, rough coefficients of each unit, which include the effect of its stress.
  std::vector<std::array<double, 2>> coefficients{};
  // For curved paths, the Gauss-Hermite nodes in each of a unit's two coefficients, about its mode.
  std::size_t nodes_each_way = 7;
};

PathStart path_start(const PathSetting& setting);

}  // namespace pywb::core

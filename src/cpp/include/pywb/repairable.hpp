// Systems that are repaired and go on running.
#pragma once

#include "pywb/estimates.hpp"
#include "pywb/forecast.hpp"

namespace pywb::repairable {

// A log, with a value in each column for every row. An impossible one throws DataError, with its row.
struct Histories {
  std::vector<std::string> system;
  std::vector<double> time;
  std::vector<bool> event;      // True for a repair, and false for the end of the watch on that system.
  std::vector<double> count{};  // The repairs on the row. If it is empty, each has one.
  std::vector<double> cost{};
  std::vector<double>
      start{};  // The age at which the watch began. If it is empty, each was watched from new.
};

// The repairs, or their cost, for each system by each age. It assumes no model.
struct MeanCumulative {
  std::vector<double> time, watched, mean, se, lower, upper;
  std::vector<std::string> notes;
};

MeanCumulative mcf(const Histories& histories, double level = 0.95, bool of_costs = false);

// Laplace's test of a constant rate. The statistic is normal, and positive if repairs come ever faster.
Significance trend(const Histories& histories);

// A minimal repair leaves the age as it was. Under Kijima's models the share q of the last spell, or of the
// whole age, is left.
enum class Repair { minimal, kijima_1, kijima_2 };

struct Options {
  Repair repair = Repair::minimal;
  bool frailty = false;                 // Whether each system has a factor of its own on its rate.
  std::vector<Covariate> covariates{};  // Each has a value for every row, and the same for all of a system's.
};

// The power-law process. `at` has a value for each covariate.
struct RepairFit : Estimates {
  // The rate of repairs at this age, or at this virtual age.
  Estimate rate(double t, const std::vector<double>& at = {},
                const LimitOptions& options = {0.95, Method::calibrated}) const;
  // The repairs that a new system expects by this age.
  double expected_failures(double t, const std::vector<double>& at = {}) const;
  // The repairs to come for the systems of the log. The options can have no warranty or wear-out.
  Forecast forecast(const std::vector<double>& ahead, const ForecastOptions& options = {}) const;
};

RepairFit fit(const Histories& histories, const Options& options = {});

}  // namespace pywb::repairable

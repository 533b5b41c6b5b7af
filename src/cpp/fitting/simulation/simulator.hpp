// Samples from a fit that are censored and truncated as the data were.
#pragma once

#include "data/dataset.hpp"
#include "fitting/simulation/censoring_scheme.hpp"
#include "fitting/simulation/row_lives.hpp"

namespace pywb::core {

class Simulator {
 public:
  // Keeps a reference to the data, which must outlive it. Throws std::invalid_argument if there are too many
  // failures to draw one by one.
  Simulator(std::unique_ptr<RowLives> lives, const LifeData& data, bool with_causes);

  // The work grows with the failures and the rows, and not with the count of survivors.
  Dataset draw(Random& random) const;

 private:
  std::uint64_t candidates(std::size_t row, double t, Random& random) const;

  std::unique_ptr<RowLives> lives_;
  const LifeData& data_;
  bool with_causes_;
  CensoringScheme censoring_;
  std::vector<CensoringScheme> strata_;  // If there are any, they say when a unit is lost from view.
  std::vector<std::size_t> stratum_of_;
  Vector at_entry_;  // For each row, H at its entry.
  Vector window_;    // The chance of failing by its cutoff, given entry.
  Vector by_stop_;   // Within that window, the chance of failing by a survivor's age.
  std::vector<std::size_t> failed_rows_;
  double last_age_ = -infinity;
};

}  // namespace pywb::core

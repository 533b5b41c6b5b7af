// How far data are from a model.
#pragma once

#include "data/life_data.hpp"
#include "fitting/simulation/row_lives.hpp"

namespace pywb::core {

struct EdfStatistics {
  double kolmogorov_smirnov, anderson_darling, cramer_von_mises;
};

// For complete data these are the usual statistics. Otherwise each unit is spread evenly over the
// probabilities that its row allows, given its truncation, and the mean of those distributions is held
// against the uniform.
EdfStatistics edf_statistics(const RowLives& lives, const LifeData& data);

// Chen and Balakrishnan's (1995) statistics, of the normal scores after they have been standardised. They are
// NaN unless every unit failed at a known age, with no truncation.
struct CorrectedStatistics {
  double w_star, a_star;
};

CorrectedStatistics corrected_statistics(const RowLives& lives, const LifeData& data);

}  // namespace pywb::core

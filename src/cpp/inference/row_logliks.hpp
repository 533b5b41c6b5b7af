// What each row adds to a log-likelihood, for scoring data that were held out.
#pragma once

#include "inference/posterior/posterior.hpp"

namespace pywb::core {

// Each is that of all the row's units. If the rows have causes, the lives must have a mode for each. Throws
// DataError for a row that no life of the family could produce.
Vector row_logliks(const RowLives& lives, const LifeData& data);

// Those of every draw, end to end. Throws std::invalid_argument unless the rows are independent.
Vector row_logliks(const Posterior& posterior, bool has_rounded_ties);

}  // namespace pywb::core

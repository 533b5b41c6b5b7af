// Which part of a mixture each row belongs to.
#pragma once

#include "data/life_data.hpp"
#include "models/model.hpp"

namespace pywb::core {

// For each row in turn, the probability of each part. Throws DataError for a row that no part can produce,
// and std::invalid_argument unless the model is a mixture.
Vector membership(const Model& mixture, const LifeData& data);

// The failures that each part accounts for.
Vector failures_by_part(const Model& mixture, const LifeData& data);

}  // namespace pywb::core

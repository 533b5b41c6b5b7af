// The log-likelihood of a model, with its score and observed information.
#pragma once

#include "data/life_data.hpp"
#include "models/model.hpp"

namespace pywb::core {

// In the family's parameters, in their order. Where the log-likelihood is -infinity, the derivatives are NaN.
struct Derivatives {
  double loglik;
  Vector score;
  Matrix information;
};

// These throw DataError for a row that no member of the family could produce.
double loglik(const Model& model, const LifeData& data, int workers = all_workers);
Derivatives derivatives(const Model& model, const LifeData& data, int workers = all_workers);

// The first row that lies outside the support, or the number of rows.
std::size_t first_outside(const Model& model, const LifeData& data);

// As `derivatives`, but never by the fused kernel.
Derivatives general_derivatives(const Model& model, const LifeData& data, int workers = all_workers);

}  // namespace pywb::core

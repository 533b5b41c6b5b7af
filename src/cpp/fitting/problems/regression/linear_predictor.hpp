// The derivatives of a regression by way of its linear predictor, eta = the sum of slope * x.
//
// A row's term is differentiated only in the family's coordinates and in eta, so its formula does not grow
// with the number of slopes. The chain rule then gives the block of the slopes as X'WX, where W has each
// row's second derivative in eta.
#pragma once

#include "data/observations.hpp"
#include "models/family.hpp"

namespace pywb::core {

// Some rows of one kind.
struct PredictorRows {
  const double *log_t, *log_from;  // The second matters only for Kind::between.
  const double* const* x;          // A column for each slope.
  const double* weight;            // Null if all are 1.
  std::size_t size;
};

// `settings` has the parameterization's settings and then a 0. Adds to `sums`, which is laid out as by
// `with_derivatives` for the family's coordinates and then the slopes.
void add_predictor_sums(const Family& family, Kind kind, const double* settings, const Vector& slopes,
                        const PredictorRows& rows, double* sums);

}  // namespace pywb::core

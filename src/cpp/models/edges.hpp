// A distribution's functions at and beyond the ends of its support, where formulas give 0/0.
#pragma once

#include "models/model.hpp"

namespace pywb::core {

// At an end, the density and hazard take their limits from inside. Past a finite upper end the hazard is
// infinite.
class Edges {
 public:
  Edges(const Model& model, Function function) : model_(model), function_(function) {}

  // For a t that is NaN or not strictly inside the support.
  double at(double t);

 private:
  Probe limits(double t) const;

  const Model& model_;
  Function function_;
  double last_t_ = not_a_number, last_value_ = not_a_number;
};

}  // namespace pywb::core

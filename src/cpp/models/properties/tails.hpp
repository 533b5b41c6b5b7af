// How a distribution behaves at the ends of its support, read from its formula far out in each tail.
#pragma once

#include "models/model.hpp"

namespace pywb::core {

// The tails and the level at the start of the support, where there may be an atom, and at its end, which
// some units may outlive. The density and the hazard are left at 0.
Probe at_start(const Model& model);
Probe at_end(const Model& model);

inline bool some_never_fail(const Model& model) { return at_end(model).log_sf > -infinity; }

// Limits from inside the support.
double log_hazard_at_start(const Model& model);
double log_hazard_at_end(const Model& model);
double log_pdf_at_end(const Model& model);

// The r in S ~ e^(-r t) at infinity (direction 1), or in F ~ e^(r t) at -infinity (direction -1).
double decay_rate(const Model& model, double direction);

// The a in f ~ |t|^(-a - 1) in that direction. It is infinite for a tail lighter than any power.
double tail_index(const Model& model, double direction);

// The a in F ~ t^a, for a support that does not reach below 0.
double index_at_zero(const Model& model);

// The formula at the three nearest ages that it tells apart from a point, nearest first, with their
// distances in geometric progression.
struct Approach {
  std::array<double, 3> distance;
  std::array<Probe, 3> at;

  bool has_density() const { return at[0].log_pdf > -infinity; }
  // The b in f ~ distance^b, from ages i and i + 1.
  double exponent(std::size_t i) const;
};

// From above (side 1) or below (side -1).
Approach approach(const Model& model, double point, double side);

}  // namespace pywb::core

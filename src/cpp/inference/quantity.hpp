// What confidence limits can be put on.
#pragma once

#include "models/model.hpp"
#include "models/properties/moments.hpp"

namespace pywb::core {

// Each is taken at a point: a parameter's index, a probability, an age, an age, and for the last two nothing.
enum class Quantity { parameter, quantile, reliability, hazard, mean, contrast };

// A constant plus a weighted sum of a parameterization's coordinates, times the parameter `factor` if there
// is one.
struct Contrast {
  Vector weights{};
  double constant = 0;
  std::optional<std::size_t> factor{};
};

inline double value_of(const Model& model, Quantity quantity, double at) {
  if (quantity == Quantity::parameter) return model.values()[static_cast<std::size_t>(at)];
  if (quantity == Quantity::mean) return moment(model, 1);
  return model(quantity == Quantity::quantile ? Function::ppf
               : quantity == Quantity::hazard ? Function::hazard
                                              : Function::sf,
               at);
}

// Why a limit is not an ordinary number. These are bits.
enum Caveat : unsigned {
  no_limit = 1,    // It does not exist here, and is NaN.
  open_below = 2,  // The profile never closes, so the limit is the end of the range.
  open_above = 4,
  on_search_limit = 8,  // Another parameter was held at a limit of the search.
  not_reached = 16,     // The profile could not be followed, and the limit is NaN.
  last_replicate = 32,  // The bootstrap had too few replicates to reach it.
  not_a_maximum = 64,
};

// The sentence for the user. `subject` is what the limits are for.
std::string caveat_note(Caveat caveat, const std::string& subject);

struct Limits {
  double lower, upper;
  unsigned caveats = 0;
  double contrast = not_a_number;    // Its estimate.
  double confidence = not_a_number;  // That the required reliability is met.
};

}  // namespace pywb::core

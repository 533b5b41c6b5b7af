// What confidence limits can be put on, and how they are asked for.
#pragma once

#include "fitting/problem.hpp"
#include "inference/quantities/life_quantity.hpp"

namespace pywb::core {

// A parameter, whose point is its index; a contrast, whose point is an index into the request's; or any
// quantity of the life.
class Quantity {
 public:
  using OfLife = const LifeQuantity& (*)();
  constexpr explicit Quantity(OfLife of_life) : of_life_(of_life) {}

  static const Quantity parameter, contrast, quantile, reliability, hazard, mean;

  // Throws std::invalid_argument for a name that is none of those.
  static Quantity named(const std::string& name);

  // Null for a parameter or a contrast.
  const LifeQuantity* operator->() const { return of_life_ ? &of_life_() : nullptr; }

  bool operator==(const Quantity& other) const {
    return operator->() == other.operator->() && is_contrast_ == other.is_contrast_;
  }
  bool operator!=(const Quantity& other) const { return !(*this == other); }

 private:
  constexpr Quantity(OfLife of_life, bool is_contrast) : of_life_(of_life), is_contrast_(is_contrast) {}

  OfLife of_life_;
  bool is_contrast_ = false;
};

inline const Quantity Quantity::parameter{nullptr, false}, Quantity::contrast{nullptr, true};
inline const Quantity Quantity::quantile{quantile_of_life}, Quantity::reliability{reliability_of_life},
    Quantity::hazard{hazard_of_life}, Quantity::mean{mean_of_life};

enum class LimitMethod { wald, profile, bootstrap, calibrated };
enum class LimitSide { both, lower, upper };

// The normal deviate of each side. One that is infinite asks for no limit, and gets the end of the range.
struct Deviates {
  double below, above;
};

// These throw std::invalid_argument for a level that is not between 0 and 1, or a probability outside [0, 1].
void require_level(double level);
void require_points(Quantity quantity, const Vector& points);
Deviates deviates_for(double level, LimitSide side);

struct LimitRequest {
  Quantity quantity;
  Vector points;
  LimitMethod method;
  Deviates deviates;
  Condition condition{};
  std::vector<Contrast> contrasts{};  // Of the fit's parameters.
  double required =
      not_a_number;       // A value that the quantity must reach, if the confidence of that is wanted.
  std::string subject{};  // What notes call the quantity, unless they use its usual name.
  // The age that the unit has survived to, if any. A quantile or the mean is then of the life that remains,
  // while the age of a reliability is still counted from new.
  std::optional<double> given{};
  Vector each_given{};  // Such an age for each point, in the place of one for them all.

  // The request for one of the points alone.
  LimitRequest only(std::size_t k) const;
};

// The quantity at each of the request's points.
Vector values_of(const Problem& problem, const Model& fitted, const LimitRequest& request);

// The values that it can have at one point. `life` is the fit's model for a parameter or a contrast.
Support range_of(const Model& life, const LimitRequest& request, double at);

inline bool is_of_life(Quantity quantity) { return quantity.operator->() != nullptr; }

// Why a limit is not an ordinary number. These are bits.
enum Caveat : unsigned {
  no_limit = 1,    // It does not exist here, and is NaN.
  open_below = 2,  // The profile never closes, so the limit is the end of the range.
  open_above = 4,
  on_search_limit = 8,  // Another parameter was held at a limit of the search.
  not_reached = 16,     // The profile could not be followed, and the limit is NaN.
  last_replicate = 32,  // The bootstrap had too few replicates to reach it.
  beyond_draws = 64,    // A posterior had too few draws beyond it.
  not_a_maximum = 128,
};

// How a calibrated limit was found, from the most accurate to the least. These are bits.
enum Technique : unsigned {
  known_shape = 1,
  conditional = 2,
  corrected_profile = 4,
  averaged_modes = 8,
  given_modes_posterior = 16,
  plain_profile = 32,       // Where the correction does not exist.
  bounded_correction = 64,  // It goes with the corrected profile.
};

struct Limits {
  double lower, upper;
  unsigned caveats = 0;
  double confidence = not_a_number;  // That the required value is reached.
  unsigned techniques = 0;
};

// Throws std::invalid_argument for a probability outside [0, 1], or an age given that no unit can reach.
void require_request(const Problem& problem, const Model& fitted, const LimitRequest& request);
void require_request(const Model& life, const LimitRequest& request);

// The level at which a one-sided limit meets a requirement. `margin` falls as the limit's deviate rises.
double confidence_of(const std::function<double(double)>& margin);

// The failures of the mode that has fewest, or of the whole fit if it has no modes.
double fewest_failures(const Fitted& fitted);

}  // namespace pywb::core

// What the poly-Weibull and the mixture share in deciding how many modes the data support.
#pragma once

#include <algorithm>
#include <stdexcept>

#include "fitting/options.hpp"
#include "numerics/text.hpp"

namespace pywb::core {

constexpr std::size_t max_modes = 8, max_chosen_modes = 4;

// A further mode is taken only if every mode accounts for this many failures.
constexpr double enough_failures = 3;

// Twice the gain in log-likelihood must also exceed this, for a mode of a poly-Weibull. That invents a mode
// in at most about 5% of plain Weibull samples.
constexpr double twice_gain_per_mode = 7;

// Shares are sums of rounded terms, so exactly 3 failures can come out just below.
inline bool has_enough_failures(double failures) { return failures >= enough_failures - 1e-9; }

inline void check_modes(const FitOptions& options) {
  if (options.modes > max_modes) {
    throw std::invalid_argument("modes is " + std::to_string(options.modes) +
                                ", but a fit can have from 1 to " + std::to_string(max_modes) + ".");
  }
  if (options.modes == 0 && !options.fixed.empty())
    throw std::invalid_argument("fixed names a mode, so modes must say how many there are.");
}

}  // namespace pywb::core

// The prior under which limits are averaged over the number of modes. It is centred on the fit of one
// Weibull, so no unit of time enters. The values were chosen so that the limits hold their level over a range
// of simulated populations: docs/limits.md has the method, and bench/coverage.py measures it.
#pragma once

#include <cmath>

#include "numerics/scalar.hpp"

namespace pywb::core {

// The logarithm of each mode's shape is normal. Its mean is this far from that of the one Weibull, since an
// early mode that the data barely show is the one that matters most to a lower limit.
constexpr double log_shape_shift = -0.7, log_shape_spread = 1.9;

inline double log_normal_density(double x, double mean, double deviation) {
  const double z = (x - mean) / deviation;
  return -z * z / 2 - std::log(deviation * std::sqrt(2 * pi));
}

// The modes' shares are uniform over all that sum to 1. This is the logarithm of that density, times the
// number of orders that the modes can have.
inline double log_ordered_shares_density(std::size_t modes) {
  return log_gamma(double(modes)) + log_gamma(double(modes) + 1);
}

// The logarithms of shares that sum to 1, from those of the ratios of all but the last to the last.
inline void log_shares_from(const double* log_ratios, std::size_t stride, std::size_t modes,
                            double* log_shares, double* shares) {
  double total = 0;
  for (std::size_t j = 0; j < modes; ++j) {
    log_shares[j] = j + 1 < modes ? log_ratios[j * stride] : 0;
    total += shares[j] = j + 1 < modes ? std::exp(log_shares[j]) : 1;
  }
  const double log_total = modes > 1 ? std::log(total) : 0;
  for (std::size_t j = 0; j < modes; ++j) {
    log_shares[j] -= log_total;
    shares[j] /= total;
  }
}

}  // namespace pywb::core

// Drives the fused kernel over prepared data.
#pragma once

#include "data/log_times.hpp"
#include "fitting/likelihood.hpp"
#include "models/poly_weibull/poly_weibull.hpp"

namespace pywb::core {

// The log-likelihood and its derivatives, in the local coordinates of simd::Sums.
class ModeSums {
 public:
  double value() const { return sums_[0]; }
  double gradient(std::size_t i) const { return sums_[1 + i]; }
  double mass(std::size_t i) const { return sums_[1 + size_ + i]; }
  double information(std::size_t i, std::size_t k) const {
    return sums_[1 + 2 * size_ + (i > k ? i * size_ + k : k * size_ + i)];
  }

 protected:
  std::size_t size_ = 0;
  Vector sums_;
};

// The kernel's sums over all rows.
class FusedSums : public ModeSums {
 public:
  void evaluate(const LogTimes& times, const simd::Modes& modes, int workers);

  // The score and information in all the log shapes, then all the log scales.
  void in_logs(const double* shape, Vector& score, Matrix& information) const;
};

Derivatives fused_derivatives(const PolyModes& modes, const LogTimes& times, int workers);

// The total of H over the time that units were at risk, for one mode with H = 1 at the reference.
double exposure(const LogTimes& times, double shape, int workers);

// The failures at known times, shared among the modes in proportion to their hazards.
Vector exact_failures_by_mode(const LogTimes& times, const simd::Modes& modes, int workers);

}  // namespace pywb::core

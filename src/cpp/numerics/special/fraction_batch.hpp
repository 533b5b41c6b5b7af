// The points of a block that need one continued fraction, gathered so that they can share vectors.
#pragma once

#include "numerics/simd/dispatch.hpp"
#include "numerics/tape/expr.hpp"

namespace pywb::core::special {

class FractionBatch {
 public:
  explicit FractionBatch(simd::Fraction fraction) : fraction_(fraction) {}

  void add(std::size_t place, const std::array<double, simd::fraction_arguments>& arguments) {
    for (std::size_t k = 0; k < arguments.size(); ++k) columns_[k][size_] = arguments[k];
    places_[size_++] = place;
  }

  // Writes the results of the points that were added, at their places.
  void evaluate(int order, SpecialFunction::Derivatives* out) const {
    constexpr std::size_t parts = std::tuple_size_v<SpecialFunction::Derivatives>;
    double found[parts][simd::block_points];
    double* results[parts];
    for (std::size_t k = 0; k < parts; ++k) results[k] = found[k];
    const double* const columns[] = {columns_[0], columns_[1], columns_[2], columns_[3]};
    simd::kernels().log_tail_ratios(fraction_, columns, size_, order > 0, results);
    for (std::size_t i = 0; i < size_; ++i) {
      for (std::size_t k = 0; k < (order > 0 ? parts : 1); ++k) out[places_[i]][k] = found[k][i];
    }
  }

 private:
  simd::Fraction fraction_;
  std::size_t size_ = 0, places_[simd::block_points];
  double columns_[simd::fraction_arguments][simd::block_points];
};

}  // namespace pywb::core::special

// The continued fractions of the gamma and beta tails, with a point in each lane.
#pragma once

#include "numerics/simd/elementary.hpp"
#include "numerics/special/fractions.hpp"

namespace pywb::core::simd {
namespace {

// The number type that the fractions are given. Since it has internal linkage, so has every template that is
// made for it, and no code for one instruction set can be linked in place of another's.
struct Lanes {
  V x;

  PYWB_INLINE Lanes(double value = 0) : x(splat(value)) {}
  PYWB_INLINE Lanes(V values, std::nullptr_t) : x(values) {}

  friend PYWB_INLINE Lanes operator+(Lanes a, Lanes b) { return {a.x + b.x, nullptr}; }
  friend PYWB_INLINE Lanes operator-(Lanes a, Lanes b) { return {a.x - b.x, nullptr}; }
  friend PYWB_INLINE Lanes operator*(Lanes a, Lanes b) { return {a.x * b.x, nullptr}; }
  friend PYWB_INLINE Lanes operator/(Lanes a, Lanes b) { return {a.x / b.x, nullptr}; }
  friend PYWB_INLINE Lanes operator-(Lanes a) { return {-a.x, nullptr}; }
};

PYWB_INLINE Lanes abs(Lanes a) { return {magnitude(a.x), nullptr}; }
PYWB_INLINE Lanes log(Lanes a) { return {log(a.x), nullptr}; }
PYWB_INLINE Lanes if_above(Lanes a, Lanes b, Lanes then, Lanes otherwise) {
  return {a.x > b.x ? then.x : otherwise.x, nullptr};
}
PYWB_INLINE bool is_all_zero(Lanes a) { return all_within(a.x, 0, 0); }

template <class T>
PYWB_INLINE T log_ratio_by(Fraction fraction, const Lanes* in) {
  using namespace special;
  if constexpr (part_count<T> != part_count<Jet<3>>) {
    if (fraction == Fraction::gamma_lower)
      return log(gamma_lower_fraction(gamma_point<T>(in[0], in[1], in[2])));
    if (fraction == Fraction::gamma_upper)
      return log(gamma_upper_fraction(gamma_point<T>(in[0], in[1], in[2])));
  }
  if constexpr (part_count<T> != part_count<Jet<2>>) {
    const BetaPoint<T> given = beta_point<T>(0, in[0], in[1], in[2], in[3]);
    return log(beta_lower_fraction(fraction == Fraction::beta_upper ? given.mirrored() : given));
  }
  return {};
}

template <class T>
void fractions_as(Fraction fraction, const double* const* columns, std::size_t n, double* const* out) {
  for (std::size_t i = 0; i < n; i += lanes) {
    Lanes in[fraction_arguments];
    for (std::size_t k = 0; k < fraction_arguments; ++k)
      in[k].x = load_some(columns[k] + i, n - i, columns[k][i]);
    const T found = log_ratio_by<T>(fraction, in);
    if constexpr (special::has_derivatives<T>) {
      const auto all = special::widened<3>(found);
      for (int k = 0; k < all.size; ++k) store_some(out[k] + i, n - i, all.part[k].x);
    } else {
      store_some(out[0] + i, n - i, found.x);
    }
  }
}

void log_tail_ratios(Fraction fraction, const double* const* columns, std::size_t n, bool with_derivatives,
                     double* const* out) {
  if (!with_derivatives) return fractions_as<Lanes>(fraction, columns, n, out);
  if (fraction == Fraction::gamma_lower || fraction == Fraction::gamma_upper)
    return fractions_as<special::Jet<2, Lanes>>(fraction, columns, n, out);
  fractions_as<special::Jet<3, Lanes>>(fraction, columns, n, out);
}

}  // namespace
}  // namespace pywb::core::simd

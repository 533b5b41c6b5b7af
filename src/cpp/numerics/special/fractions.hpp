// The continued fractions for a gamma or a beta tail over its density. T is a number or a Jet, of doubles or
// of vectors.
#pragma once

#include "numerics/special/continued_fraction.hpp"

namespace pywb::core::special {

// Its variables are log z and the shape k.
template <class T>
struct GammaPoint {
  T k, z, excess;  // The excess is z - k, found without cancellation.
};

template <class T>
GammaPoint<T> gamma_point(Plain<T> shape, Plain<T> z, Plain<T> excess) {
  const T k = variable<T>(shape, 1), at = chain(variable<T>(0, 0), z, z, z);
  return {k, at, with_value(at - k, excess)};
}

// The even part of DLMF 8.9.1, arranged so that z - k is the only difference in it.
template <class T>
T gamma_lower_fraction(const GammaPoint<T>& at) {
  const auto level = [](double n, const auto& k, const auto& z, const auto& excess) {
    const auto share = z / (k + (2 * n - 1));
    return Level<std::decay_t<decltype(k)>>{
        (k + (n - 1)) * share * share, Plain<T>(n),
        n * (1 + share) + (k + n) / (k + (2 * n + 1)) * ((2 * n + 1) - excess)};
  };
  return 1 / continued_fraction(at.k / (at.k + 1) * (1 - at.excess), level, at.k, at.z, at.excess);
}

// The even part of DLMF 8.9.2.
template <class T>
T gamma_upper_fraction(const GammaPoint<T>& at) {
  const auto level = [](double n, const auto& k, const auto& excess) {
    return Level<std::decay_t<decltype(k)>>{Plain<T>(n), k - n, excess + (2 * n + 1)};
  };
  return 1 / continued_fraction(at.excess + 1, level, at.k, at.excess);
}

// Its variables are v = log(x / y), where y = 1 - x, and the shapes a and b.
template <class T>
struct BetaPoint {
  T v, x, y, a, b;

  BetaPoint mirrored() const { return {-v, y, x, b, a}; }

  // That of the log density. Below the fraction's border, only rounding can put it below -1.
  T slope() const {
    const T found = a * y - b * x;
    return with_value(found, if_above(-1.0, value_of(found), -1.0, value_of(found)));
  }
};

template <class T>
BetaPoint<T> beta_point(Plain<T> v, Plain<T> x, Plain<T> y, Plain<T> a, Plain<T> b) {
  const T logit = variable<T>(v, 0), share = chain(logit, x, x * y, x * y * (y - x));
  return {logit, share, with_value(-share, y), variable<T>(a, 1), variable<T>(b, 2)};
}

// The even part of DLMF 8.17.22, arranged so that the slope is the only difference that can cancel.
template <class T>
T beta_lower_fraction(const BetaPoint<T>& at) {
  const auto level = [](double n, const auto& a, const auto& b, const auto& x, const auto& y,
                        const auto& rise) {
    const auto odd = a + (2 * n - 1), share = x / odd, factor = b - n;
    return Level<std::decay_t<decltype(a)>>{
        ((a + (n - 1)) * share) * ((a + b + (n - 1)) * share) * n, factor,
        n * (1 + factor * share) + (a + n) / (odd + 2) * (rise + n * (1 + y))};
  };
  const T rise = at.slope() + 1;
  return 1 / continued_fraction(at.a / (at.a + 1) * rise, level, at.a, at.b, at.x, at.y, rise);
}

}  // namespace pywb::core::special

// A number that carries its first and second derivatives in N variables. A series is written once, for a type
// T, and runs on plain doubles when no derivative is wanted.
#pragma once

#include <array>
#include <cmath>
#include <type_traits>

#include "numerics/tape/expr.hpp"

namespace pywb::core::special {

// Without these a double would convert to Expr and be recorded.
using std::exp;
using std::log;

template <int N, class S = double>
struct Jet {
  using Scalar = S;  // A double, or a vector of them.
  static constexpr int size = 1 + N + N * (N + 1) / 2;
  static constexpr int second(int i, int j) { return 1 + N + i * (2 * N - 1 - i) / 2 + j; }  // For i <= j.

  // The value, the first derivatives, and the second by rows of the upper triangle.
  S part[size] = {};

  constexpr Jet(S constant = 0) { part[0] = constant; }
};

template <class T>
struct Parts {
  using Scalar = T;
  static constexpr int count = 1;
};
template <int N, class S>
struct Parts<Jet<N, S>> {
  using Scalar = S;
  static constexpr int count = Jet<N, S>::size;
};
// The type of a number's value, without its derivatives.
template <class T>
using Plain = typename Parts<T>::Scalar;
template <class T>
constexpr int part_count = Parts<T>::count;
template <class T>
constexpr bool has_derivatives = part_count<T> > 1;

template <class T>
inline Plain<T> value_of(const T& x) {
  if constexpr (has_derivatives<T>) {
    return x.part[0];
  } else {
    return x;
  }
}

// x with a value that was found more exactly in another way.
template <class T>
inline T with_value(T x, Plain<T> value) {
  if constexpr (has_derivatives<T>) {
    x.part[0] = value;
    return x;
  } else {
    return value;
  }
}

template <class T>
T variable(Plain<T> value, [[maybe_unused]] int index) {
  T x = value;
  if constexpr (has_derivatives<T>) x.part[1 + index] = 1;
  return x;
}

// The loops are unrolled so that the parts stay in registers.
template <int N, class S>
inline Jet<N, S> operator+(Jet<N, S> a, const Jet<N, S>& b) {
#pragma GCC unroll 10
  for (int i = 0; i < a.size; ++i) a.part[i] = a.part[i] + b.part[i];
  return a;
}

template <int N, class S>
inline Jet<N, S> operator-(Jet<N, S> a, const Jet<N, S>& b) {
#pragma GCC unroll 10
  for (int i = 0; i < a.size; ++i) a.part[i] = a.part[i] - b.part[i];
  return a;
}

template <int N, class S>
inline Jet<N, S> operator*(Jet<N, S> a, Plain<Jet<N, S>> b) {
#pragma GCC unroll 10
  for (int i = 0; i < a.size; ++i) a.part[i] = a.part[i] * b;
  return a;
}

template <int N, class S>
inline Jet<N, S> operator*(const Jet<N, S>& a, const Jet<N, S>& b) {
  Jet<N, S> c = a.part[0] * b.part[0];
#pragma GCC unroll 3
  for (int i = 0; i < N; ++i) {
    c.part[1 + i] = a.part[0] * b.part[1 + i] + a.part[1 + i] * b.part[0];
#pragma GCC unroll 3
    for (int j = i; j < N; ++j) {
      const int ij = c.second(i, j);
      c.part[ij] = (a.part[0] * b.part[ij] + a.part[ij] * b.part[0]) +
                   (a.part[1 + i] * b.part[1 + j] + a.part[1 + j] * b.part[1 + i]);
    }
  }
  return c;
}

// Solves c b = a part by part, so that no power of b is formed to overflow.
template <int N, class S>
inline Jet<N, S> operator/(const Jet<N, S>& a, const Jet<N, S>& b) {
  const S inverse = 1 / b.part[0];
  Jet<N, S> c = a.part[0] * inverse;
#pragma GCC unroll 3
  for (int i = 0; i < N; ++i) c.part[1 + i] = (a.part[1 + i] - c.part[0] * b.part[1 + i]) * inverse;
#pragma GCC unroll 3
  for (int i = 0; i < N; ++i) {
#pragma GCC unroll 3
    for (int j = i; j < N; ++j) {
      const int ij = c.second(i, j);
      const S cross = c.part[1 + i] * b.part[1 + j] + c.part[1 + j] * b.part[1 + i];
      c.part[ij] = (a.part[ij] - c.part[0] * b.part[ij] - cross) * inverse;
    }
  }
  return c;
}

template <int N, class S>
inline Jet<N, S> operator-(const Jet<N, S>& a) {
  return a * -1.0;
}
template <int N, class S>
inline Jet<N, S> operator+(const Jet<N, S>& a, Plain<Jet<N, S>> b) {
  return with_value(a, a.part[0] + b);
}
template <int N, class S>
inline Jet<N, S> operator+(Plain<Jet<N, S>> a, const Jet<N, S>& b) {
  return b + a;
}
template <int N, class S>
inline Jet<N, S> operator-(const Jet<N, S>& a, Plain<Jet<N, S>> b) {
  return a + -b;
}
template <int N, class S>
inline Jet<N, S> operator-(Plain<Jet<N, S>> a, const Jet<N, S>& b) {
  return -b + a;
}
template <int N, class S>
inline Jet<N, S> operator*(Plain<Jet<N, S>> a, const Jet<N, S>& b) {
  return b * a;
}
template <int N, class S>
inline Jet<N, S> operator/(const Jet<N, S>& a, Plain<Jet<N, S>> b) {
  return a * (1 / b);
}
template <int N, class S>
inline Jet<N, S> operator/(Plain<Jet<N, S>> a, const Jet<N, S>& b) {
  return Jet<N, S>(a) / b;
}

// f(x), given f and its two derivatives at the value of x.
template <class S, class = std::enable_if_t<!has_derivatives<S>>>
inline S chain(S, Plain<S> f, Plain<S>, Plain<S>) {
  return f;
}
template <int N, class S>
inline Jet<N, S> chain(const Jet<N, S>& x, Plain<Jet<N, S>> f, Plain<Jet<N, S>> slope,
                       Plain<Jet<N, S>> curvature) {
  Jet<N, S> y = with_value(x * slope, f);
#pragma GCC unroll 3
  for (int i = 0; i < N; ++i) {
#pragma GCC unroll 3
    for (int j = i; j < N; ++j)
      y.part[y.second(i, j)] = y.part[y.second(i, j)] + curvature * x.part[1 + i] * x.part[1 + j];
  }
  return y;
}

template <int N, class S>
Jet<N, S> exp(const Jet<N, S>& x) {
  const double e = std::exp(x.part[0]);
  return chain(x, e, e, e);
}

template <int N, class S>
Jet<N, S> log(const Jet<N, S>& x) {
  return chain(x * (1 / x.part[0]), log(x.part[0]), 1, -1);
}

// The same number as a function of more variables, which come last.
template <int Wider, int N, class S>
Jet<Wider, S> widened(const Jet<N, S>& x) {
  Jet<Wider, S> y = x.part[0];
  for (int i = 0; i < N; ++i) {
    y.part[1 + i] = x.part[1 + i];
    for (int j = i; j < N; ++j) y.part[y.second(i, j)] = x.part[x.second(i, j)];
  }
  return y;
}

inline void store(double x, SpecialFunction::Derivatives& out) { out[0] = x; }
template <int N>
void store(const Jet<N>& x, SpecialFunction::Derivatives& out) {
  const Jet<3> full = widened<3>(x);
  for (std::size_t i = 0; i < out.size(); ++i) out[i] = full.part[i];
}

}  // namespace pywb::core::special

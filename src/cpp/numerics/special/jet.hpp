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

template <int N>
struct Jet {
  static constexpr int size = 1 + N + N * (N + 1) / 2;
  static constexpr int second(int i, int j) { return 1 + N + i * (2 * N - 1 - i) / 2 + j; }  // For i <= j.

  // The value, the first derivatives, and the second by rows of the upper triangle.
  double part[size] = {};

  constexpr Jet(double constant = 0) { part[0] = constant; }
};

inline double value_of(double x) { return x; }
template <int N>
double value_of(const Jet<N>& x) {
  return x.part[0];
}

// x with a value that was found more exactly in another way.
inline double with_value(double, double value) { return value; }
template <int N>
Jet<N> with_value(Jet<N> x, double value) {
  x.part[0] = value;
  return x;
}

template <class T>
constexpr bool has_derivatives = !std::is_same_v<T, double>;

template <class T>
T variable(double value, [[maybe_unused]] int index) {
  T x = value;
  if constexpr (has_derivatives<T>) x.part[1 + index] = 1;
  return x;
}

// The loops are unrolled so that the parts stay in registers.
template <int N>
inline Jet<N> operator+(Jet<N> a, const Jet<N>& b) {
#pragma GCC unroll 10
  for (int i = 0; i < a.size; ++i) a.part[i] += b.part[i];
  return a;
}

template <int N>
inline Jet<N> operator-(Jet<N> a, const Jet<N>& b) {
#pragma GCC unroll 10
  for (int i = 0; i < a.size; ++i) a.part[i] -= b.part[i];
  return a;
}

template <int N>
inline Jet<N> operator*(Jet<N> a, double b) {
#pragma GCC unroll 10
  for (int i = 0; i < a.size; ++i) a.part[i] *= b;
  return a;
}

template <int N>
inline Jet<N> operator*(const Jet<N>& a, const Jet<N>& b) {
  Jet<N> c = a.part[0] * b.part[0];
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
template <int N>
inline Jet<N> operator/(const Jet<N>& a, const Jet<N>& b) {
  const double inverse = 1 / b.part[0];
  Jet<N> c = a.part[0] * inverse;
#pragma GCC unroll 3
  for (int i = 0; i < N; ++i) c.part[1 + i] = (a.part[1 + i] - c.part[0] * b.part[1 + i]) * inverse;
#pragma GCC unroll 3
  for (int i = 0; i < N; ++i) {
#pragma GCC unroll 3
    for (int j = i; j < N; ++j) {
      const int ij = c.second(i, j);
      const double cross = c.part[1 + i] * b.part[1 + j] + c.part[1 + j] * b.part[1 + i];
      c.part[ij] = (a.part[ij] - c.part[0] * b.part[ij] - cross) * inverse;
    }
  }
  return c;
}

// clang-format off
template <int N> inline Jet<N> operator-(const Jet<N>& a) { return a * -1.0; }
template <int N> inline Jet<N> operator+(const Jet<N>& a, double b) { return with_value(a, a.part[0] + b); }
template <int N> inline Jet<N> operator+(double a, const Jet<N>& b) { return b + a; }
template <int N> inline Jet<N> operator-(const Jet<N>& a, double b) { return a + -b; }
template <int N> inline Jet<N> operator-(double a, const Jet<N>& b) { return -b + a; }
template <int N> inline Jet<N> operator*(double a, const Jet<N>& b) { return b * a; }
template <int N> inline Jet<N> operator/(const Jet<N>& a, double b) { return a * (1 / b); }
template <int N> inline Jet<N> operator/(double a, const Jet<N>& b) { return Jet<N>(a) / b; }
// clang-format on

// f(x), given f and its two derivatives at the value of x.
inline double chain(double, double f, double, double) { return f; }
template <int N>
inline Jet<N> chain(const Jet<N>& x, double f, double slope, double curvature) {
  Jet<N> y = with_value(x * slope, f);
#pragma GCC unroll 3
  for (int i = 0; i < N; ++i) {
#pragma GCC unroll 3
    for (int j = i; j < N; ++j) y.part[y.second(i, j)] += curvature * x.part[1 + i] * x.part[1 + j];
  }
  return y;
}

template <int N>
Jet<N> exp(const Jet<N>& x) {
  const double e = std::exp(x.part[0]);
  return chain(x, e, e, e);
}

template <int N>
Jet<N> log(const Jet<N>& x) {
  return chain(x * (1 / x.part[0]), std::log(x.part[0]), 1, -1);
}

// The same number as a function of more variables, which come last.
template <int Wider, int N>
Jet<Wider> widened(const Jet<N>& x) {
  Jet<Wider> y = x.part[0];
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

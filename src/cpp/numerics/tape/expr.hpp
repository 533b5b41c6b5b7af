// The number type in which formulas are written. Arithmetic on it computes nothing: it records a graph, which
// can be differentiated exactly and compiled into a vector program. So a formula is written once,
// compositions nest at run time, and the build does not grow with their number or with the number of
// instruction sets.
#pragma once

#include <array>
#include <cstddef>
#include <vector>

namespace pywb::core {

// A scalar function of up to three arguments. It fills in derivatives up to `order`.
struct SpecialFunction {
  // The value, the first derivatives, and the second in the order 00, 01, 02, 11, 12, 22.
  using Derivatives = std::array<double, 10>;
  void (*evaluate)(const double* arguments, int order, Derivatives& out);
  // If this is given it is used instead, for up to a block of points. It has three arguments for each.
  void (*evaluate_many)(const double* arguments, std::size_t points, int order, Derivatives* out) = nullptr;
};

// Valid only while the Recording that it was made under is the thread's current one.
class Expr {
 public:
  Expr(double constant = 0);
  static Expr at(int node) { return Expr(node, nullptr); }
  int node() const { return node_; }
  bool is(double constant) const;

 private:
  Expr(int node, std::nullptr_t) : node_(node) {}
  int node_;
};

using Exprs = std::vector<Expr>;

Expr operator+(Expr a, Expr b);
Expr operator-(Expr a, Expr b);
Expr operator*(Expr a, Expr b);
Expr operator/(Expr a, Expr b);
Expr operator-(Expr a);

Expr exp(Expr x);
Expr log(Expr x);
Expr expm1(Expr x);
Expr log1p(Expr x);
Expr log1mexp(Expr x);           // log(1 - e^-x)
Expr log_ratio(Expr a, Expr b);  // log(a / b), which cannot overflow

// a < b ? less : otherwise. Both are computed, and the other is dropped even if it is NaN.
Expr select_less(Expr a, Expr b, Expr less, Expr otherwise);

// The same, for a branch whose inputs may themselves have infinite or NaN derivatives where it is not taken.
// It costs more to differentiate.
Expr guard_less(Expr a, Expr b, Expr less, Expr otherwise);

// The value of x, with no derivative: for a factor that is taken out and put back.
Expr frozen(Expr x);

Expr call(const SpecialFunction& function, Expr a, Expr b = 0, Expr c = 0);

// The exact derivative in a variable, by forward accumulation. It can be differentiated once more.
Expr derivative(Expr f, Expr variable);

inline Expr min(Expr a, Expr b) { return select_less(b, a, b, a); }
inline Expr max(Expr a, Expr b) { return select_less(a, b, b, a); }
inline Expr abs(Expr x) { return select_less(x, 0, -x, x); }

// log(sum of weight * e^term). The weights may be 0, and are 1 if there are none.
Expr log_sum(const Exprs& terms, const Exprs& weights = {});

Expr softplus(Expr x);      // log(1 + e^x)
Expr log_softplus(Expr x);  // Its logarithm.

// log(e^high - e^low)
Expr log_difference(Expr high, Expr low);

// The sum of coefficients[i] * x^i.
Expr polynomial(Expr x, const std::vector<double>& coefficients);

}  // namespace pywb::core

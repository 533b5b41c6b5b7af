// Standard distributions whose tails have no elementary form, as recorded formulas with two derivatives.
#pragma once

#include "numerics/tape/expr.hpp"

namespace pywb::core {

// A distribution at one value of its natural variable v. The smaller tail is given as a multiple of the
// density, since far out their logarithms are huge and the hazard would be lost in the difference.
struct Tail {
  // With respect to v. It calls no scalar function at each point, where that can be avoided.
  Expr log_density;
  // 1 if `log_ratio` is of the lower tail, 0 if of the upper. That tail is at most about 0.9.
  Expr is_lower;
  Expr log_ratio;  // log(tail / density)
};

// v is standard normal.
Tail normal_tail(Expr v);

// z = e^v is Gamma(k).
Tail gamma_tail(Expr v, Expr k);

// k e^(q w) is Gamma(k), where k = 1 / q^2. At q = 0, w is standard normal.
Tail log_gamma_tail(Expr w, Expr q);

// z = e^v is Gamma(k + N), where N is Poisson with mean lam >= 0.
Tail noncentral_gamma_tail(Expr v, Expr k, Expr lam);

// x is Beta(a, b), and v = log x - log(1 - x).
Tail beta_tail(Expr log_x, Expr log_complement, Expr a, Expr b);

}  // namespace pywb::core

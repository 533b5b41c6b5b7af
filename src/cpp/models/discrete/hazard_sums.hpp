// The cumulative hazards of the discrete types II and III, which are sums with no closed form.
#pragma once

#include "numerics/tape/expr.hpp"

namespace pywb::core {

// With x = e^a j^b, the sum over j from 1 to n of x, or of -log(1 - x). The time hardly grows with n. Between
// whole n it is continuous, and smooth wherever the terms change slowly.
Expr sum_of_powers(Expr n, Expr a, Expr b);
Expr sum_of_log_complements(Expr n, Expr a, Expr b);

// The least j at which x reaches 1, or infinity.
double first_certain(double a, double b);

}  // namespace pywb::core

// Lives that are whole numbers. Such a family's `curves` at a whole k has the tail P(X > k), the mass in the
// place of the density, and P(X = k | X >= k) as the rate. In between, its level and slope are those of a
// continuous life T for which X is the ceiling of T.
#pragma once

#include "models/model.hpp"

namespace pywb::core {

FamilyPtr discrete_weibull_i();    // scale, beta
FamilyPtr discrete_weibull_ii();   // alpha, beta
FamilyPtr discrete_weibull_iii();  // d, beta

// The count of which a continuous age is part.
double count_at(const Model& model, double age);

// Corrects `out`, which has the function at the floor of each k, outside the support and between counts.
void settle_counts(const Model& model, Function function, const double* k, std::size_t n, double* out);

// Turns the continuous quantiles in `ages` into the least counts at which the model's own tails reach p.
void settle_quantiles(const Model& model, Function function, const double* p, std::size_t n, double* ages);

// E[((X - centre) / unit)^k]. The order must be whole unless the centre is 0.
double count_moment(const Model& model, double k, double centre = 0, double unit = 1);

}  // namespace pywb::core

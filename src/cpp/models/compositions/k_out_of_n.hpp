// The life of a system that works while at least so many of its parts do.
//
// Parts are taken in one at a time. For each number that have failed, the recurrence keeps its probability
// and the rate of one more failure.
#pragma once

#include "models/compositions/assembly.hpp"

namespace pywb::core {

// As one formula, with exact derivatives. Its size grows as the square of the number of parts.
Curves k_out_of_n_curves(std::size_t needed, const std::vector<Curves>& parts);

// The same in numbers, with memory that grows only with the number of parts. `shares` has four columns of
// `points` for each part, as `shares_of` lists them. Writes log H and the logarithm of its slope in the age.
void k_out_of_n_levels(std::size_t needed, const Vector& shares, std::size_t points, double* level,
                       double* slope);

// The tail and the rate of a part that works, and then of one that has failed.
std::array<Expr, 4> shares_of(const Curves& part);

}  // namespace pywb::core

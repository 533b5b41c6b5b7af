// The general path: the log-likelihood of any family and its exact derivatives, as recorded programs.
#pragma once

#include "data/observations.hpp"
#include "models/family.hpp"
#include "numerics/jets.hpp"

namespace pywb::core {

// The rows as this family sees them. Throws DataError for one that no life could produce.
Observations observations(const Family& family, const LifeData& data, const Vector& atoms);

// The log probability of a row of this kind. `from` matters only for Kind::between.
Expr log_probability(const Family& family, const Expr* p, Kind kind, const Time& t, const Time& from);

// The log density of failing at t by one of a poly-Weibull's modes, which has a bit for each in `modes`. With
// no bits it is that of any family.
Expr log_density_by(const Family& family, const Expr* p, const Time& t, std::uint64_t modes);

// A program that sums a term and its derivatives.
Program with_derivatives(Expr term, const Exprs& variables);

constexpr std::size_t derivative_count(std::size_t variables) { return 1 + variables * (variables + 3) / 2; }

// Unpacks those sums.
void unpack(const Vector& sums, std::size_t variables, Vector& score, Matrix& information);

// Adds the program's sums over a list. Its columns are t, from, log t and log from.
void sum_list(const Program& program, const double* settings, const Observations::List& list, int workers,
              Vector& sums);

}  // namespace pywb::core

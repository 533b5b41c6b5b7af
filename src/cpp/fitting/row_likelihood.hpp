// The general path: the log-likelihood of any family and its exact derivatives, as recorded programs.
#pragma once

#include "data/observations.hpp"
#include "models/family.hpp"

namespace pywb::core {

// The rows as this family sees them. Throws DataError for one that no life could produce.
Observations observations(const Family& family, const LifeData& data, const Vector& atoms);

// The log probability of a row of this kind. `from` matters only for Kind::between.
Expr log_probability(const Family& family, const Expr* p, Kind kind, const Time& t, const Time& from);

// The term, its gradient in the variables, and the lower triangle of its Hessian by rows.
Exprs derivatives_of(Expr term, const Exprs& variables);

// A program that sums those.
Program with_derivatives(Expr term, const Exprs& variables);

constexpr std::size_t derivative_count(std::size_t variables) { return 1 + variables * (variables + 3) / 2; }

// Unpacks those sums.
void unpack(const Vector& sums, std::size_t variables, Vector& score, Matrix& information);

// Adds the program's sums over a list. Its columns are t, from, log t and log from.
void sum_list(const Program& program, const double* settings, const Observations::List& list, int workers,
              Vector& sums);

}  // namespace pywb::core

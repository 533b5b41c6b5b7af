#include "fitting/row_likelihood.hpp"

#include "data/causes.hpp"
#include "data/counts.hpp"
#include "fitting/block_sums.hpp"
#include "models/families/weibull.hpp"

namespace pywb::core {

Observations observations(const Family& family, const LifeData& data, const Vector& atoms) {
  if (family.traits().discrete)
    return counted_rows(data, family.support(Vector(family.size(), 1).data()).lower);
  if (family.is_life()) data.require_lives(0, family.traits().has_atom);
  return Observations(data, family.is_life() ? 0 : -infinity, atoms);
}

Expr log_probability(const Family& family, const Expr* p, Kind kind, const Time& t, const Time& from) {
  const Curves at = family.curves(t, p);
  if (kind == Kind::exact) return at.log_pdf;
  if (kind == Kind::after) return at.upper.log_tail;
  if (kind == Kind::before) return at.lower.log_tail;
  const Expr middle = family.traits().discrete ? not_a_number : family.curves(middle_of(from, t), p).log_pdf;
  return between(family.curves(from, p), at, true, t.value - from.value, middle).log_tail;
}

Expr log_density_by(const Family& family, const Expr* p, const Time& t, std::uint64_t modes) {
  const Curves at = family.curves(t, p);
  if (!modes) return at.log_pdf;
  Exprs hazards;
  for (std::size_t j : members(modes))
    hazards.push_back(weibull_side(t, p[j], p[family.weibull_modes() + j]).log_rate);
  return log_sum(hazards) + at.upper.log_tail;
}

Program with_derivatives(Expr term, const Exprs& variables) {
  return Program(derivatives_of(term, variables), Program::Output::weighted_sum);
}

void unpack(const Vector& sums, std::size_t variables, Vector& score, Matrix& information) {
  score.assign(sums.data() + 1, sums.data() + 1 + variables);
  information.reset(variables);
  for (std::size_t i = 0, at = 1 + variables; i < variables; ++i) {
    for (std::size_t k = 0; k <= i; ++k) information(i, k) = information(k, i) = -sums[at++];
  }
}

void sum_list(const Program& program, const double* settings, const Observations::List& list, int workers,
              Vector& sums) {
  sum_in_blocks(
      list.size(), sums.size(), workers, sums.data(), [&](std::size_t first, std::size_t rows, double* out) {
        const auto part = [first](const Vector& column) {
          return column.empty() ? nullptr : column.data() + first;
        };
        program.sum(settings, {part(list.t), part(list.from), part(list.log_t), part(list.log_from)},
                    part(list.weight), rows, out);
      });
}

}  // namespace pywb::core

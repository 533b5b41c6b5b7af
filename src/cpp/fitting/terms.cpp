#include "fitting/terms.hpp"

#include "fitting/block_sums.hpp"

namespace pywb {
namespace {

// Below this relative change across an interval, the mean density is more accurate than a difference of
// tails.
constexpr double narrow = 1e-5;

}  // namespace

Observations observations(const Family& family, const LifeData& data, const Vector& atoms) {
  if (family.is_life()) data.require_lives(0, family.traits().has_atom);
  return Observations(data, family.is_life() ? 0 : -infinity, atoms);
}

Expr log_probability(const Family& family, const Expr* p, Kind kind, const Time& t, const Time& from) {
  const Curves at = family.curves(t, p);
  if (kind == Kind::exact) return at.log_pdf;
  if (kind == Kind::after) return at.upper.log_tail;
  if (kind == Kind::before) return at.lower.log_tail;
  // The difference is taken in the smaller tail, where it loses least.
  const Curves start = family.curves(from, p);
  const auto in_smaller = [&](Expr lower, Expr upper) {
    return guard_less(at.lower.log_tail, -ln2, lower, upper);
  };
  const Expr high = in_smaller(at.lower.log_tail, start.upper.log_tail);
  const Expr low = in_smaller(start.lower.log_tail, at.upper.log_tail);
  if (family.is_life()) return log_difference(high, low);
  // Observations tells a life's narrow intervals by their ends. Here only the tails can tell.
  const Expr by_density = 0.5 * (at.log_pdf + start.log_pdf) + log(t.value - from.value);
  const Expr change = max((high - low) / -high, abs(at.log_pdf - start.log_pdf));
  return guard_less(change, narrow, by_density, log_difference(high, low));
}

Program with_derivatives(Expr term, const Exprs& variables) {
  Exprs results{term};
  for (Expr variable : variables) results.push_back(derivative(term, variable));
  for (std::size_t i = 0; i < variables.size(); ++i) {
    for (std::size_t k = 0; k <= i; ++k) results.push_back(derivative(results[1 + i], variables[k]));
  }
  return Program(results, Program::Output::weighted_sum);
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

}  // namespace pywb

#include "fitting/problems/regression/linear_predictor.hpp"

#include <algorithm>

#include "fitting/optimize/parameterization.hpp"
#include "fitting/row_likelihood.hpp"
#include "numerics/recycled.hpp"
#include "numerics/simd/dispatch.hpp"

namespace pywb::core {
namespace {

// The columns of this many rows stay in the cache while all their products are taken.
constexpr std::size_t chunk_rows = 256;

struct Memory {
  Vector cells;
  std::vector<double*> terms;
  std::vector<const double*> x;
  Matrix among;  // The products of the stresses with each other.
};

// Each row's term and its derivatives, times its weight. The last variable is a shift of eta, taken at 0.
const Program& row_program(const Family& family, Kind kind) {
  return family.program(Slot::predictor + static_cast<std::size_t>(kind), [&] {
    Recording recording;
    const Expr log_t = recording.column(), log_from = recording.column(), given = recording.column(),
               weight = recording.column();
    Exprs variables;
    const Exprs p = Parameterization::record(family, variables);
    variables.push_back(recording.variables(1)[0]);
    const Expr eta = given + variables.back();
    const Expr term =
        log_probability(family, p.data(), kind, Time::from(1, log_t - eta), Time::from(1, log_from - eta));
    Exprs results = derivatives_of(kind == Kind::exact ? term - eta : term, variables);
    for (Expr& result : results) result = result * weight;
    return Program(results, Program::Output::each_point);
  });
}

// Where the row of one variable begins in the packed lower triangle of the Hessian.
constexpr std::size_t hessian_row(std::size_t variables, std::size_t i) {
  return 1 + variables + i * (i + 1) / 2;
}

}  // namespace

void add_predictor_sums(const Family& family, Kind kind, const double* settings, const Vector& slopes,
                        const PredictorRows& rows, double* sums) {
  const Program& program = row_program(family, kind);
  const simd::Kernels& kernels = simd::kernels();
  const std::size_t own = family.size(), all = own + slopes.size(), results = derivative_count(own + 1);
  const Recycled<Memory> memory;
  auto& [cells, terms, x, among] = *memory;
  cells.resize((2 + results) * chunk_rows);
  double *const ones = cells.data(), *const eta = ones + chunk_rows;
  std::fill_n(ones, chunk_rows, 1);
  terms.resize(results);
  for (std::size_t k = 0; k < results; ++k) terms[k] = &cells[(2 + k) * chunk_rows];
  x.resize(slopes.size());
  among.reset(slopes.size());
  // The derivatives in eta and each coordinate, and last of all in eta twice.
  double* const* const with_eta = &terms[hessian_row(own + 1, own)];

  for (std::size_t first = 0; first < rows.size; first += chunk_rows) {
    const std::size_t n = std::min(chunk_rows, rows.size - first);
    std::fill_n(eta, n, 0);
    for (std::size_t k = 0; k < slopes.size(); ++k) {
      x[k] = rows.x[k] + first;
      kernels.add_multiple(slopes[k], x[k], n, eta);
    }
    const double* const log_t = rows.log_t + first;
    const double* const columns[] = {log_t, rows.log_from ? rows.log_from + first : log_t, eta,
                                     rows.weight ? rows.weight + first : ones};
    program.map_columns(settings, columns, n, terms.data());

    kernels.cross_products(ones, terms.data(), 1 + own, n, sums);
    kernels.cross_products(ones, &terms[hessian_row(own + 1, 0)], own * (own + 1) / 2, n,
                           sums + hessian_row(all, 0));
    kernels.cross_products(terms[1 + own], x.data(), x.size(), n, sums + 1 + own);
    for (std::size_t k = 0; k < x.size(); ++k)
      kernels.cross_products(x[k], with_eta, own, n, sums + hessian_row(all, own + k));
    kernels.weighted_products(with_eta[own], x.data(), x.size(), n, among.data());
  }
  for (std::size_t k = 0; k < x.size(); ++k)
    kernels.add_multiple(1, &among(k, 0), k + 1, sums + hessian_row(all, own + k) + own);
}

}  // namespace pywb::core

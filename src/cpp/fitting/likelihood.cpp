#include "fitting/likelihood.hpp"

#include <cmath>

#include "fitting/problems/poly_weibull/fused.hpp"
#include "fitting/row_likelihood.hpp"
#include "models/families/weibull.hpp"

namespace pywb::core {
namespace {

bool is_fused(const Model& model) { return model.family().weibull_modes() > 0; }

Vector general_sums(const Model& model, const LifeData& data, bool differentiate, int workers) {
  const Family& family = model.family();
  const Observations rows = observations(family, data, family.atoms(model.values().data()));
  Vector sums(differentiate ? derivative_count(family.size()) : 1);
  sums[0] = rows.constant;
  for (Kind kind : Observations::kinds) {
    if (rows[kind].size() == 0) continue;

    const Slot slot = Slot::likelihood + (2 * static_cast<std::size_t>(kind) + differentiate);
    const Program& program = family.program(slot, [&] {
      Recording recording;
      const Expr t = recording.column(), from = recording.column();
      const Exprs p = recording.variables(family.size());
      return with_derivatives(log_probability(family, p.data(), kind, Time::at(t), Time::at(from)),
                              differentiate ? p : Exprs());
    });
    sum_list(program, model.values().data(), rows[kind], workers, sums);
  }
  return sums;
}

// A NaN comes only from infinite terms of both signs, where a probability has underflowed even as a
// logarithm.
Derivatives settled(Derivatives result) {
  if (std::isfinite(result.loglik)) return result;
  const std::size_t size = result.score.size();
  return {-infinity, Vector(size, not_a_number), Matrix(size, not_a_number)};
}

}  // namespace

std::size_t first_outside(const Model& model, const LifeData& data) {
  const Support support = model.support();
  for (std::size_t i = 0; i < data.size(); ++i) {
    const Row row = data[i];
    const bool beyond = row.exact() ? row.lower < support.lower || row.lower > support.upper
                                    : row.upper < support.lower || row.lower >= support.upper;
    if (beyond && row.count > 0) return i;
  }
  return data.size();
}

Derivatives general_derivatives(const Model& model, const LifeData& data, int workers) {
  const Vector sums = general_sums(model, data, true, workers);
  Derivatives result{sums[0], {}, Matrix()};
  unpack(sums, model.family().size(), result.score, result.information);
  return settled(std::move(result));
}

Derivatives derivatives(const Model& model, const LifeData& data, int workers) {
  if (!is_fused(model)) return general_derivatives(model, data, workers);
  return settled(fused_derivatives(PolyModes(model), data.log_times(), workers));
}

double loglik(const Model& model, const LifeData& data, int workers) {
  if (is_fused(model)) return derivatives(model, data, workers).loglik;
  const double value = general_sums(model, data, false, workers)[0];
  return std::isfinite(value) ? value : -infinity;
}

}  // namespace pywb::core

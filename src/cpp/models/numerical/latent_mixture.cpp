#include "models/numerical/latent_mixture.hpp"

#include <algorithm>
#include <cmath>

#include "numerics/jets.hpp"
#include "numerics/tape/recording.hpp"

namespace pywb::core {

// A term that is smaller than the largest by this much, in logarithms, is lost in rounding.
constexpr double negligible_log = 38;
// It follows the two results of the mixture itself.
constexpr int plain_density = 2;

Curves LatentMixture::mixed(Expr x, const Expr* p) const {
  const Expr slope = call(*this, 1, x, p, family_.size());
  return from_odds(call(*this, 0, x, p, family_.size()), family_.is_life() ? slope - x : slope);
}

Expr LatentMixture::log_density(Expr x, const Expr* p) const {
  return call(density_, 0, x, p, family_.size());
}

void LatentMixture::Density::evaluate(const double* x, std::size_t points, const Vector& values,
                                      const std::vector<Wanted>& wanted) const {
  std::vector<Wanted> own = wanted;
  for (Wanted& one : own) one.term.result = plain_density;
  whole.evaluate(x, points, values, own);
}

// The variables are a change in x and then the parameters, as the procedure's arguments are.
const Program& LatentMixture::program_of(Expr Terms::* term, bool with_derivatives) const {
  const std::size_t which = term == &Terms::failed ? 0 : term == &Terms::surviving ? 1 : 2;
  return family_.program({which, with_derivatives}, [&] {
    Recording recording;
    const Expr x = recording.column(), place = recording.column(), log_weight = recording.column();
    const Exprs v = recording.variables(family_.size() + 1);
    const Expr value = log_weight + terms(x + v[0], &v[1], place).*term;
    return Program(derivatives_of(value, with_derivatives ? v : Exprs()), Program::Output::each_point);
  });
}

void LatentMixture::evaluate(const double* x, std::size_t points, const Vector& values,
                             const std::vector<Wanted>& wanted) const {
  const Nodes rule = nodes(values);
  const std::size_t count = rule.places.size();
  const auto any = [&](const auto& test) { return std::any_of(wanted.begin(), wanted.end(), test); };
  const bool with_derivatives = any([](const Wanted& one) { return one.term.first != none; });
  const bool with_density = any([](const Wanted& one) { return one.term.result != 0; });
  const bool with_tails = any([](const Wanted& one) { return one.term.result != plain_density; });
  const std::size_t variables = with_derivatives ? family_.size() + 1 : 0;
  Vector settings{0};
  settings.insert(settings.end(), values.begin(), values.end());

  // One point at a time, so that the terms of its nodes stay in the cache.
  for (std::size_t p = 0; p < points; ++p) {
    const Vector ages(count, x[p]);
    const auto sum_of = [&](Expr Terms::* term, bool is_wanted) {
      if (!is_wanted) return Jets(variables, 1);
      const Jets plain(program_of(term, false), settings.data(),
                       {ages.data(), rule.places.data(), rule.log_weights.data()}, 0, count);
      if (!with_derivatives) return plain.log_sums(count);
      // Derivatives cost far more than values, so the nodes at either end that add nothing are left out.
      const double* const logs = plain.column(0);
      const double least = *std::max_element(logs, logs + count) - negligible_log;
      std::size_t from = 0, to = count;
      while (from + 1 < to && logs[from] < least) ++from;
      while (from + 1 < to && logs[to - 1] < least) --to;
      return Jets(program_of(term, true), settings.data(),
                  {ages.data(), &rule.places[from], &rule.log_weights[from]}, variables, to - from)
          .log_sums(to - from);
    };
    const Jets lower = sum_of(&Terms::failed, with_tails), upper = sum_of(&Terms::surviving, with_tails);
    const Jets rate = sum_of(&Terms::density, with_density);
    for (const auto& [own, out] : wanted) {
      const auto i = std::size_t(own.first), k = std::size_t(own.second);
      const std::size_t c = own.first == none    ? 0
                            : own.second == none ? 1 + i
                                                 : 1 + variables + i * (i + 1) / 2 + k;
      const double below = *lower.column(c), above = *upper.column(c);
      out[p] = own.result == 0                ? below - above
               : own.result == plain_density  ? *rate.column(c)
               : std::isfinite(below + above) ? *rate.column(c) - below - above
                                              : 0;
    }
  }
}

}  // namespace pywb::core

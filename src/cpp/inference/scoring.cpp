#include "inference/scoring.hpp"

#include <cmath>

#include "numerics/tape/recording.hpp"

namespace pywb::core {
namespace {

constexpr std::size_t units_in_a_task = 16384;

// One formula of the fit's parameters and of a unit, while it is being recorded.
class Scorer {
 public:
  Scorer(const Fitted& fitted, const Units& units) : fit_(fitted.fit), units_(units) {
    const Problem& problem = *fitted.problem;
    const Regressors* const regressors = problem.regressors();
    Condition usual;
    for (std::size_t j = 0; regressors && j < regressors->designs.size(); ++j) {
      for (const StressColumn& column : regressors->designs[j])
        usual.stresses.push_back(column.stress.decoded(column.centre));
    }
    if (usual.stresses.size() != units.coded.size())
      throw std::invalid_argument("each unit needs a value of every covariate.");
    family = problem.life(fit_.model, usual).shared_family();
    variables_ = p = recording_.variables(fit_.model.values().size());
    derive_weights();
    Exprs coded;
    for (std::size_t k = 0; k < units.coded.size(); ++k) coded.push_back(recording_.column());
    age = recording_.column();
    if (regressors) p = life_parameters(problem, p, coded);
  }

  Expr log_cumulative(Expr t) const { return family->curves(Time::at(t), p.data()).upper.log_cumulative; }

  // `natural` turns the formula into the quantity, and `direction` is the sign of its slope.
  template <class Natural>
  Scores run(Expr formula, const Natural& natural, double direction, const Deviates& deviates,
             const double* ages) {
    const Expr error = standard_error(formula);
    const auto limit = [&](double z) {
      const Expr moved = std::isinf(z) ? Expr(direction * z) : formula + direction * z * error;
      return fit_.is_maximum() ? natural(select_less(abs(formula), infinity, moved, formula)) : not_a_number;
    };
    const Program program({natural(formula), limit(-deviates.below), limit(deviates.above)},
                          Program::Output::each_point);
    Scores found{Vector(units_.count), Vector(units_.count), Vector(units_.count)};
    const Vector no_ages(ages ? 0 : std::min(units_in_a_task, units_.count));
    parallel_for((units_.count + units_in_a_task - 1) / units_in_a_task, all_workers, 2,
                 [&](std::size_t task) {
                   const std::size_t first = task * units_in_a_task;
                   std::vector<const double*> columns;
                   for (const Vector& column : units_.coded) columns.push_back(&column[first]);
                   columns.push_back(ages ? ages + first : no_ages.data());
                   double* const results[] = {&found.value[first], &found.lower[first], &found.upper[first]};
                   program.map_columns(fit_.model.values().data(), columns.data(),
                                       std::min(units_in_a_task, units_.count - first), results);
                 });
    return found;
  }

 private:
  Recording recording_;

 public:
  FamilyPtr family;
  Exprs p;  // Of a unit's life.
  Expr age;

 private:
  void derive_weights() {
    for (std::size_t i = 0; i < p.size(); ++i) {
      if (fit_.states[i] != ParameterState::derived) continue;
      const auto [first, end] = weight_run(fit_.model.family().parameters(), i);
      p[i] = 1;
      for (std::size_t k = first; k < end; ++k) p[i] = k == i ? p[i] : p[i] - variables_[k];
    }
  }

  // Parameters that are held at an edge count as known. Each slope is in units of its own standard error,
  // since a variance can be out of range.
  Expr standard_error(Expr formula) const {
    std::vector<std::size_t> places;
    Exprs slopes;
    Expr variance = 0;
    for (std::size_t a = 0; a < fit_.free.size(); ++a) {
      const std::size_t i = fit_.free[a];
      if (fit_.states[i] != ParameterState::estimated) continue;
      const Expr slope = derivative(formula, variables_[i]) * fit_.se[i];
      Expr others = slope;
      for (std::size_t b = 0; b < places.size(); ++b)
        others = others +
                 2 * fit_.covariance(a, places[b]) / fit_.se[i] / fit_.se[fit_.free[places[b]]] * slopes[b];
      variance = variance + slope * others;
      places.push_back(a);
      slopes.push_back(slope);
    }
    return exp(0.5 * log(abs(variance)));
  }

  const Fit& fit_;
  const Units& units_;
  Exprs variables_;
};

}  // namespace

Scores wald_risks(const Fitted& fitted, const Units& units, const double* ages, double ahead,
                  const Deviates& deviates) {
  Scorer scorer(fitted, units);
  const Expr later = scorer.log_cumulative(scorer.age + ahead), now = scorer.log_cumulative(scorer.age);
  const Expr between = guard_less(-largest, frozen(now), later + log1mexp(later - now), later);
  const Expr formula = scorer.family->is_life() ? guard_less(0, scorer.age, between, later) : between;
  return scorer.run(formula, [](Expr level) { return -expm1(-exp(level)); }, 1, deviates, ages);
}

std::optional<Scores> wald_scores(const Fitted& fitted, const Units& units, Quantity quantity, double point,
                                  const Deviates& deviates) {
  Scorer scorer(fitted, units);
  if (!(point > 0 && point < infinity) || !scorer.family->is_life()) return {};
  if (quantity == Quantity::reliability)
    return scorer.run(
        scorer.log_cumulative(point), [](Expr level) { return exp(-exp(level)); }, -1, deviates, nullptr);
  if (quantity != Quantity::quantile || point >= 1) return {};
  const std::optional<Time> age = scorer.family->inverse(std::log(-std::log1p(-point)), scorer.p.data());
  if (!age) return {};
  return scorer.run(age->log(), [](Expr log_age) { return exp(log_age); }, 1, deviates, nullptr);
}

}  // namespace pywb::core

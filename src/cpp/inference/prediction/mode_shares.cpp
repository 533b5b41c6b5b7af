#include "inference/prediction/mode_shares.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "fitting/warranty.hpp"
#include "models/poly_weibull/poly_weibull.hpp"
#include "models/properties/decomposition.hpp"

namespace pywb::core {
namespace {

// Each share takes a quadrature for each group of like age.
constexpr double groups_for_estimate = 120, groups_for_draws = 30;
constexpr std::size_t most_draws = 40;

// The chance that a unit fails by each mode, or belongs to each part and fails, between two ages that it has
// survived to the first of.
Vector chances_by_mode(const Model& life, double from, double to) {
  Vector chances(life.family().weibull_modes());
  if (!chances.empty()) {
    if (to > std::max(from, 0.0)) crude_probability(life, std::max(from, 0.0), to, chances.data());
    return chances;
  }
  const Populations parts = populations(life);
  const double reached = life(Function::logsf, from);
  for (std::size_t j = 0; j < parts.parts.size(); ++j) {
    const Model& part = parts.parts[j];
    chances.push_back(parts.weights[j] * (std::exp(part(Function::logsf, from) - reached) -
                                          std::exp(part(Function::logsf, to) - reached)));
  }
  return chances;
}

void add_by_mode(const Model& life, const Schedule& schedule, std::vector<Vector>& sums) {
  const Vector failed = schedule.chances(life);
  const std::size_t size = schedule.cohorts().size();
  std::map<std::pair<double, double>, Vector> known;
  Vector so_far(sums.size());
  for (std::size_t k = 0; k < schedule.periods(); ++k) {
    check_interrupt();
    for (std::size_t i = 0; i < size; ++i) {
      const double surviving = k == 0 ? 1 : 1 - failed[(k - 1) * size + i];
      if (!(surviving > 0)) continue;
      const std::pair ages(schedule.age(k, i), schedule.age(k + 1, i));
      Vector& chances = known[ages];
      if (chances.empty()) chances = chances_by_mode(life, ages.first, ages.second);
      for (std::size_t j = 0; j < sums.size(); ++j)
        so_far[j] += schedule.cohorts()[i].units * surviving * chances[j];
    }
    for (std::size_t j = 0; j < sums.size(); ++j) sums[j][k] += so_far[j];
  }
}

void add_claims_by_mode(const UncertainLife& life, const Schedule& schedule, std::vector<Vector>& sums) {
  const std::vector<Vector> of_modes = claim_chances_by_mode(*life.problem, *life.estimate, schedule.ages());
  const Vector cumulative = life.cumulative_hazard(*life.estimate, schedule.ages());
  for (std::size_t i = 0; i < schedule.cohorts().size(); ++i) {
    const std::size_t now = schedule.place(0, i);
    const double sold = schedule.cohorts()[i].units * std::exp(cumulative[now]);
    for (std::size_t j = 0; j < sums.size(); ++j) {
      for (std::size_t k = 0; k < schedule.periods(); ++k)
        sums[j][k] += sold * (of_modes[j][schedule.place(k + 1, i)] - of_modes[j][now]);
    }
  }
}

}  // namespace

std::vector<Vector> shares_of_modes(const UncertainLife& life, const Cohorts& cohorts, const Vector& ahead,
                                    double warranty) {
  const Model typical = life.is_of_claims ? life.problem->life(life.typical(), {}) : life.typical();
  const Family& family = typical.family();
  if (life.is_of_claims && family.is_mixture()) return {};
  const std::size_t modes = family.is_mixture() ? family.structure().parts.size() : family.weibull_modes();
  const auto differs = [&](const Model& draw) { return draw.values().size() != family.size(); };
  if (modes < 2 || (!life.estimate && std::any_of(life.draws.begin(), life.draws.end(), differs))) return {};
  const Schedule schedule(life, grouped(cohorts, life.estimate ? groups_for_estimate : groups_for_draws),
                          ahead, warranty, false);
  std::vector<Vector> sums(modes, Vector(ahead.size()));
  if (life.is_of_claims) {
    add_claims_by_mode(life, schedule, sums);
  } else {
    for (const Model& model : life.estimate ? std::vector{*life.estimate} : life.some_draws(most_draws))
      add_by_mode(model, schedule, sums);
  }
  for (std::size_t k = 0; k < ahead.size(); ++k) {
    double total = 0;
    for (const Vector& sum : sums) total += sum[k];
    for (Vector& sum : sums) sum[k] = total > 0 ? sum[k] / total : 0;
  }
  return sums;
}

}  // namespace pywb::core

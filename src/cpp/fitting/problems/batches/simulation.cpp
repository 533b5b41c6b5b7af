#include "fitting/problems/batches/simulation.hpp"

#include <cmath>

#include "fitting/simulation/typical_units.hpp"
#include "models/compositions/random_effect.hpp"
#include "numerics/scalar.hpp"

namespace pywb::core {
namespace {

// A regression's intercepts are in the places of its family's scales.
Model shifted(const Problem& within, const Model& model, double effect) {
  const Parameters& parameters = model.family().parameters();
  Vector values = model.values();
  for (std::size_t i : shifted_parameters(within.regressors() ? *within.fitter().family : model.family()))
    values[i] = parameters[i].role == Role::scale ? times_exp(values[i], effect) : values[i] + effect;
  return Model(model.shared_family(), std::move(values));
}

class LivesOverBatches : public RowLives {
 public:
  LivesOverBatches(const Problem& within, Model model, double spread)
      : RowLives(within.row_lives(model)->typical()),
        within_(within),
        model_(std::move(model)),
        spread_(spread) {}

  // The share that has failed keeps its digits early, and the share that survives does late.
  Vector cumulative_hazard(const Vector& ages) const override {
    const double step = effect_step(spread_ * steepness(typical().family(), typical().values().data()).value);
    Vector failed(ages.size()), surviving(ages.size());
    for (double z = -step * std::floor(effect_reach / step); z < effect_reach; z += step) {
      const double weight = step * std::exp(-z * z / 2) / std::sqrt(2 * pi);
      const Vector own = within_.row_lives(shifted(within_, model_, spread_ * z))->cumulative_hazard(ages);
      for (std::size_t k = 0; k < own.size(); ++k) {
        failed[k] -= weight * std::expm1(-own[k]);
        surviving[k] += weight * std::exp(-own[k]);
      }
    }
    for (std::size_t k = 0; k < ages.size(); ++k)
      failed[k] = failed[k] < 0.5 ? -std::log1p(-failed[k]) : -std::log(surviving[k]);
    return failed;
  }

 private:
  const Problem& within_;
  Model model_;
  double spread_;
};

}  // namespace

std::vector<std::size_t> shifted_parameters(const Family& family) {
  std::vector<std::size_t> places;
  bool is_plain = !family.traits().has_atom && !family.traits().defective && !family.traits().discrete &&
                  (family.is_life() || family.is_location_scale());
  for (std::size_t i = 0; i < family.size(); ++i) {
    const Parameter& own = family.parameters()[i];
    const bool is_scale =
        own.role == Role::scale && own.dimension.power == 1 && !own.dimension.has_exponent();
    if (family.is_life() ? is_scale || own.role == Role::log_location : own.role == Role::location) {
      places.push_back(i);
    } else {
      is_plain &= !family.is_life() || own.dimension.is_none();
    }
  }
  if (is_plain && !places.empty()) return places;
  throw std::invalid_argument(family.name() +
                              " has no scale or location that a batch could shift by itself. Try "
                              "weibull, lognormal, log-logistic, gamma or normal.");
}

std::unique_ptr<RowLives> lives_over_batches(const Problem& within, const Fit& fit, double spread) {
  return std::make_unique<LivesOverBatches>(within, fit.model, spread);
}

Sampler sampler_of_batches(const Problem& within, const Fit& fit, double spread, const Members& members) {
  std::vector<ProblemPtr> parts;
  for (const std::vector<std::size_t>& rows : members) parts.push_back(problem_on_rows(within, rows));
  return [&within, fit, spread, members, parts](Random& random) {
    Vector lower, upper, count, entry, cutoff;
    std::vector<std::uint64_t> causes;
    Dataset whole;
    Fit own = fit;
    for (std::size_t g = 0; g < parts.size(); ++g) {
      own.model = shifted(within, fit.model, spread * random.normal());
      const Dataset drawn = parts[g]->sampler(own)(random);
      for (std::size_t i = 0; i < drawn.rows->size(); ++i) {
        const Row row = (*drawn.rows)[i];
        lower.push_back(row.lower);
        upper.push_back(row.upper);
        count.push_back(row.count);
        entry.push_back(row.entry);
        cutoff.push_back(row.cutoff);
        causes.push_back(drawn.rows->candidates(i));
        whole.origin.push_back(members[g][drawn.origin.empty() ? i : drawn.origin[i]]);
      }
    }
    const LifeData& observed = *within.data().rows;
    LifeData rows = LifeData::from_intervals(lower.data(), upper.data(), lower.size(),
                                             {count.data(), entry.data(), cutoff.data()});
    whole.rows = std::make_shared<LifeData>(
        observed.causes() ? rows.with_causes(causes, observed.causes(), observed.labels()) : rows);
    return whole;
  };
}

}  // namespace pywb::core

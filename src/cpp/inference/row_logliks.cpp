#include "inference/row_logliks.hpp"

#include <algorithm>
#include <cmath>

#include "data/causes.hpp"
#include "numerics/scalar.hpp"

namespace pywb::core {
namespace {

// The logarithm of the chance of failing between two cumulative hazards.
double log_chance(double from, double to) { return from < to ? log1mexp(to - from) - from : -infinity; }

// The chance that the row's failure was from one of the causes that it names. For a failure in an interval it
// is a mean over the shares of that interval's failures, by the trapezoidal rule in their log odds.
double chance_of_causes(const RowLives& lives, const LifeData& data, std::size_t i, double from, double to) {
  constexpr double step = 0.5, reach = 25;
  Vector ages{data[i].lower}, weights{1};
  if (!data[i].exact()) {
    Vector levels;
    weights.clear();
    for (double log_odds = -reach; log_odds <= reach; log_odds += step) {
      const double share = 1 / (1 + std::exp(-log_odds));
      levels.push_back(std::log(from - std::log1p(share * std::expm1(from - to))));
      weights.push_back(step * share * (1 - share));
    }
    ages = lives.ages(std::vector<std::size_t>(levels.size(), i), levels);
  }
  const Causes named = candidates_of(data, i, all_causes(data.causes()));
  Vector each(data.causes());
  double sum = 0;
  for (std::size_t k = 0; k < ages.size(); ++k) {
    lives.cause_probability(i, std::max(ages[k], smallest_normal), each.data());
    for (std::size_t j = 0; j < each.size(); ++j) sum += named & only(j) ? weights[k] * each[j] : 0;
  }
  return sum;
}

}  // namespace

Vector row_logliks(const RowLives& lives, const LifeData& data) {
  const Family& family = lives.typical().family();
  const Traits& traits = family.traits();
  if (family.is_life() && !traits.discrete) data.require_lives(0, traits.has_atom);
  const Vector atoms = family.atoms(lives.typical().values().data());
  const std::size_t size = data.size();
  const auto has_mass = [&](const Row& row) {
    return row.exact() &&
           (traits.discrete || std::find(atoms.begin(), atoms.end(), row.lower) != atoms.end());
  };
  // A bound at age 0 leaves in any units that are dead on arrival.
  const auto start = [&](double age) {
    return family.is_life() && !traits.discrete && age <= 0 ? -infinity : age;
  };
  Vector ages(4 * size);
  for (std::size_t i = 0; i < size; ++i) {
    const Row row = data[i];
    const double lower = has_mass(row)  ? std::nextafter(row.lower, -infinity)
                         : row.failed() ? start(row.lower)
                                        : row.lower;
    ages[i] = std::max(lower, start(row.entry));
    ages[size + i] = std::min(row.upper, row.cutoff);
    ages[2 * size + i] = start(row.entry);
    ages[3 * size + i] = row.cutoff;
  }
  const Vector cumulative = lives.cumulative_hazard(ages);
  ages.resize(size);
  Vector found = lives.hazard(ages);
  for (std::size_t i = 0; i < size; ++i) {
    const Row row = data[i];
    const double from = cumulative[i], to = cumulative[size + i], at_entry = cumulative[2 * size + i];
    double own = -from;
    if (row.exact() && !has_mass(row)) {
      own += from < infinity ? std::log(found[i]) : 0;
    } else if (row.failed() || row.cutoff < infinity) {
      own = log_chance(from, to);
    }
    if (row.failed() && data.causes() > 1 && own > -infinity)
      own += std::log(chance_of_causes(lives, data, i, from, to));
    if (own > -infinity)
      own -= row.cutoff < infinity ? log_chance(at_entry, cumulative[3 * size + i]) : -at_entry;
    found[i] = row.count > 0 ? row.count * own : 0;
  }
  return found;
}

Vector row_logliks(const Posterior& posterior, bool has_rounded_ties) {
  const ProblemPtr sampled = has_rounded_ties ? as_sampled(posterior.problem) : posterior.problem;
  const Problem& problem = *sampled;
  if (!problem.is_row_by_row())
    throw std::invalid_argument(
        "the rows of a batch depend on each other, so they have no log-likelihoods of their own.");
  const LifeData& data = *problem.data().rows;
  const std::vector<Model>& draws = posterior.draws.models;
  Vector all(draws.size() * data.size());
  parallel_for(draws.size(), all_workers, 1 + 100000 / data.size(), [&](std::size_t d) {
    const Vector own = row_logliks(*problem.row_lives(draws[d]), data);
    std::copy(own.begin(), own.end(), &all[d * data.size()]);
  });
  return all;
}

}  // namespace pywb::core

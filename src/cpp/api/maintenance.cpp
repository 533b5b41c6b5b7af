#include "api/access.hpp"
#include "inference/prediction/renewal.hpp"
#include "inference/prediction/replacement.hpp"

namespace pywb::maintenance {

Replacement replacement(const Life& life, double planned_cost, double failure_cost, Policy policy,
                        const Options& options) {
  const core::UncertainLife own = Access::uncertain(life, options.seed);
  const core::Replacement best = core::best_replacement(
      own, {planned_cost, failure_cost, static_cast<core::Policy>(policy)}, options.level);
  core::Remarks notes = own.warnings;
  core::extend(notes, own.remarks);
  core::extend(notes, best.remarks);
  return {{best.age, best.age_limits.lower, best.age_limits.upper},
          {best.cost_rate, best.cost_limits.lower, best.cost_limits.upper},
          best.unplanned_rate,
          core::texts_of(notes)};
}

Estimate renewals(const Life& life, double t, const Options& options) {
  return Access::estimate(core::renewals(Access::uncertain(life, options.seed), {t}, options.level));
}

double spares(const Life& life, double t, const Fleet& fleet, const Options& options) {
  if (fleet.ages.size() != fleet.units.size() || !fleet.sale_times.empty() || !fleet.sold.empty())
    throw std::invalid_argument("for spares, a fleet needs a number of units for each age, and no sales.");
  const core::UncertainLife own = Access::uncertain(life, options.seed);
  if (fleet.ages == core::Vector{0})
    return core::spares(own, t, arguments::whole("units", fleet.units[0]), options.level);
  return core::spares_for_fleet(own, t, fleet.ages, fleet.units, options.level);
}

}  // namespace pywb::maintenance

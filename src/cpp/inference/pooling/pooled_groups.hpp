// Pooling, for the groups of some rows. The population needs only their summaries, so those can be made
// apart, on many machines, and put end to end in any order.
#pragma once

#include "inference/groups.hpp"
#include "inference/pooling/population.hpp"
#include "inference/posterior/posterior.hpp"

namespace pywb::core {

// It leaves out any group that has an impossible row.
Vector summarise_groups(const LifeData& data, const Grouping& grouping, int workers);

Population population_of(const double* summaries, std::size_t size, double shape, int workers);

// As plain numbers, and back. Reading throws std::invalid_argument if they are not those of a population.
Vector numbers_of(const Population& population);
Population read_population(const Vector& numbers);

// That of one group, whose rows these are. An outlier has a warning.
Posterior pooled_posterior(const std::shared_ptr<const LifeData>& rows, const Population& population);

struct PooledEstimates {
  Vector medians;  // For each group, that of its shape and that of its scale.
  std::vector<std::uint8_t> is_outlier;
  std::vector<std::string> failures;  // Why a group has none. Empty for the others.
};
PooledEstimates pooled_estimates(const LifeData& data, const Grouping& grouping, const Population& population,
                                 int workers);

Remark outlier_note();

}  // namespace pywb::core

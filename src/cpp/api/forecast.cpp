#include "api/access.hpp"

namespace pywb {

Forecast Access::wrap(core::Forecast found) {
  return {std::move(found.expected), std::move(found.lower),      std::move(found.upper),
          std::move(found.by_mode),  core::texts_of(found.notes), std::move(found.upper_if_wear_out),
          found.unreported};
}

Forecast Access::forecast(const core::UncertainLife& life, const std::vector<double>& ahead,
                          const Fleet& fleet, const ForecastOptions& options) {
  if (fleet.ages.size() != fleet.units.size() || fleet.sale_times.size() != fleet.sold.size())
    throw std::invalid_argument(
        "a fleet needs a number of units for each age, and a number sold for each time.");
  if (fleet.ages.empty() && fleet.sale_times.empty())
    throw std::invalid_argument("no units are in service. Give the fleet some ages or sales.");
  return wrap(
      core::forecast(life, {ahead, fleet.ages, fleet.units, fleet.sale_times, fleet.sold, options.warranty,
                            options.level, static_cast<core::LimitSide>(options.side), options.wear_out}));
}

Fleet survivors(const LifeData& data) {
  Fleet fleet;
  for (std::size_t i = 0; i < data.size(); ++i) {
    const core::Row row = Access::rows(data)[i];
    if (!row.failed()) fleet.ages.push_back(row.lower), fleet.units.push_back(row.count);
  }
  return fleet;
}

Forecast forecast(const Life& life, const std::vector<double>& ahead, const Fleet& fleet,
                  const ForecastOptions& options) {
  return Access::forecast(Access::uncertain(life, options.seed, true), ahead, fleet, options);
}

Forecast forecast(const Fit& life, const std::vector<double>& ahead, const Fleet& fleet,
                  const ForecastOptions& options) {
  return forecast(Life(life), ahead, fleet, options);
}

Forecast forecast(const bayes::Posterior& life, const std::vector<double>& ahead, const Fleet& fleet,
                  const ForecastOptions& options) {
  return forecast(Life(life), ahead, fleet, options);
}

Forecast forecast(const Distribution& life, const std::vector<double>& ahead, const Fleet& fleet,
                  const ForecastOptions& options) {
  return forecast(Life(life), ahead, fleet, options);
}

}  // namespace pywb

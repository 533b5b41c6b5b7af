// The repairs to come for the systems of a log, each from the age at which it was last seen.
#pragma once

#include "fitting/repairs.hpp"
#include "inference/prediction/forecast.hpp"

namespace pywb::core {

// The fit is that of a repair problem. Of the request it takes the times, the level, the side and the costs.
Forecast forecast_repairs(const Fitted& fitted, const ForecastRequest& request, std::uint64_t seed);

// The repairs that a new system expects by each age. Under imperfect repair they are simulated, with a fixed
// seed, to about 0.5%.
Vector expected_repairs(const Fitted& fitted, const Vector& stresses, const Vector& ages);

}  // namespace pywb::core

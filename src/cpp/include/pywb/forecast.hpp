// The failures to come among units in service. A unit that fails is counted once, and is not replaced.
//
//   const pywb::Forecast year = pywb::forecast(fit, {3, 6, 12}, pywb::survivors(data));
#pragma once

#include "pywb/life.hpp"

namespace pywb {

struct Fleet {
  std::vector<double> ages{}, units{};       // So many units have each age now.
  std::vector<double> sale_times{}, sold{};  // So many new ones enter service at each time from now.
};

// The units of the data that are still running.
Fleet survivors(const LifeData& data);

struct ForecastOptions {
  double level = 0.95;
  Side side = Side::both;
  double warranty = std::numeric_limits<double>::infinity();  // A failure after this age is not counted.
  std::uint64_t seed = 0;
  // The shape of a wear-out that may have begun unseen. It is 4 by default if the number of modes was chosen.
  std::optional<double> wear_out{};
};

// The running total by each of the times ahead, with its prediction limits.
struct Forecast {
  std::vector<double> expected, lower, upper;
  std::vector<std::vector<double>> by_mode;  // Empty unless the life has a settled number of several modes.
  std::vector<std::string> notes;
  // The limits above are for the modes that the data show. This one allows for the wear-out too, or is empty.
  std::vector<double> upper_if_wear_out{};
  double unreported = 0;  // Of claims with a delay: those that have happened, and are still to be reported.
};

// `ahead` has rising times from now. For a fit or a posterior the limits include the error of the estimate,
// and for a distribution only chance.
Forecast forecast(const Fit& life, const std::vector<double>& ahead, const Fleet& fleet,
                  const ForecastOptions& options = {});
Forecast forecast(const bayes::Posterior& life, const std::vector<double>& ahead, const Fleet& fleet,
                  const ForecastOptions& options = {});
Forecast forecast(const Distribution& life, const std::vector<double>& ahead, const Fleet& fleet,
                  const ForecastOptions& options = {});
Forecast forecast(const Life& life, const std::vector<double>& ahead, const Fleet& fleet,
                  const ForecastOptions& options = {});

}  // namespace pywb

// The life behind warranty claims that are reported late, or whose cover ends at an age or a usage.
#pragma once

#include "pywb/estimates.hpp"
#include "pywb/forecast.hpp"

namespace pywb::warranty {

// Each column is empty, or has a value for every row of the data, with NaN where it is not known.
struct Details {
  std::vector<double> now{};    // A claim's time since the sale, on the date of the data.
  std::vector<double> delay{};  // From the failure to its report.
  std::vector<double> usage{};  // At the failure.
  bool is_daily = false;        // Whether the times are whole days between dates.
};

// With a limit or a rate of usage, the life is in units of usage.
struct Terms {
  double warranty = std::numeric_limits<double>::infinity();
  std::optional<double> usage_limit{};
  // Each is estimated from the details if it is not given. A delay that is not recorded either is none.
  std::optional<Distribution> delay{}, usage_rate{};
};

struct WarrantyFit : Estimates {
  Life life() const;
  std::optional<Distribution> delay() const;
  std::optional<Distribution> usage_rate() const;

  // The claims that will be reported under the fit's own terms, so the options can have no warranty. For the
  // units of the data, the fleet is `survivors(data)`.
  Forecast forecast(const std::vector<double>& ahead, const Fleet& fleet,
                    const ForecastOptions& options = {}) const;
};

// The rows are the claims, at their ages at failure, and the units with no claim, at their ages now. Every
// age is a time since the sale. Throws DataError for a claim that lies beyond the terms.
WarrantyFit fit(const LifeData& data, const Terms& terms, const Details& details = {},
                const std::string& model = "weibull", const FitOptions& options = {});

}  // namespace pywb::warranty

#include "inference/percentiles.hpp"

#include <algorithm>

#include "numerics/scalar.hpp"

namespace pywb::core {
Limits percentile_limits(Vector values, double estimate, Deviates deviates, Support range) {
  values.erase(std::remove_if(values.begin(), values.end(), [](double value) { return std::isnan(value); }),
               values.end());
  if (values.empty()) return {not_a_number, not_a_number};
  std::sort(values.begin(), values.end());
  const double count = double(values.size());
  double under = 0.5;
  for (double value : values) under += value < estimate ? 1 : value == estimate ? 0.5 : 0;
  const double bias = -2 * normal_deviate(under / (count + 1));
  Limits limits{range.lower, range.upper};
  const auto side = [&](double sign, double z) {
    const double place = (count + 1) * normal_cdf(sign * z + bias);
    if (!(place >= 1 && place <= count)) limits.caveats |= last_replicate;
    return values[static_cast<std::size_t>(
                      std::clamp(sign < 0 ? std::floor(place) : std::ceil(place), 1.0, count)) -
                  1];
  };
  if (deviates.below < infinity) limits.lower = side(-1, deviates.below);
  if (deviates.above < infinity) limits.upper = side(1, deviates.above);
  return limits;
}

}  // namespace pywb::core

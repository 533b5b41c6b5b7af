#include "inference/percentiles.hpp"

#include <algorithm>

#include "numerics/scalar.hpp"

namespace pywb::core {
namespace {

std::string grouped(std::size_t count) {
  std::string digits = std::to_string(count);
  for (std::size_t at = digits.size(); at > 3; at -= 3) digits.insert(at - 3, ",");
  return digits;
}

}  // namespace

Limits percentile_limits(Vector values, double estimate, double below, double above, Support range) {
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
  if (below < infinity) limits.lower = side(-1, below);
  if (above < infinity) limits.upper = side(1, above);
  return limits;
}

std::vector<std::string> replicate_notes(const std::vector<ReplicateStatus>& statuses, const Vector& values,
                                         bool of_parameter) {
  std::size_t failed = 0, bounded = 0, other = 0;
  for (std::size_t i = 0; i < statuses.size(); ++i) {
    failed += statuses[i] == ReplicateStatus::failed;
    bounded += statuses[i] == ReplicateStatus::bounded;
    other += of_parameter && statuses[i] != ReplicateStatus::failed && std::isnan(values[i]);
  }
  std::vector<std::string> notes;
  const auto note = [&](std::size_t count, const char* what) {
    if (count) notes.push_back(grouped(count) + " of " + grouped(statuses.size()) + " replicates " + what);
  };
  note(failed, "had no estimate, and the result rests on the rest.");
  note(bounded, "were held at a limit, and count at their best point.");
  note(other, "had fewer modes or another form, and the limits rest on the rest.");
  return notes;
}

}  // namespace pywb::core

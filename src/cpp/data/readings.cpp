#include "data/readings.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <tuple>
#include <utility>

#include "numerics/constants.hpp"
#include "numerics/text.hpp"
#include "pywb/errors.hpp"

namespace pywb::core {

Readings::Readings(std::vector<PathReading> given) : all_(std::move(given)) {
  if (all_.empty()) throw DataError("there are no readings.");
  for (std::size_t i = 0; i < all_.size(); ++i) {
    PathReading& own = all_[i];
    own.row = i;
    if (!(own.time >= 0 && own.time < infinity))
      throw DataError(i, "time is " + exact_text(own.time) + ", but it must be finite and not negative.");
    if (!std::isfinite(own.value))
      throw DataError(i, "value is " + exact_text(own.value) +
                             ", but it must be a finite number. Leave out a reading that was not taken.");
  }
  std::sort(all_.begin(), all_.end(), [](const PathReading& a, const PathReading& b) {
    return std::tie(a.unit, a.time, a.value, a.row) < std::tie(b.unit, b.time, b.value, b.row);
  });
  for (std::size_t i = 0; i < all_.size(); ++i) {
    if (all_[i].unit + 1 == firsts_.size()) continue;
    if (all_[i].unit != firsts_.size())
      throw std::invalid_argument("the units must be numbered from 0, with no gaps.");
    firsts_.push_back(i);
  }
  firsts_.push_back(all_.size());
}

}  // namespace pywb::core

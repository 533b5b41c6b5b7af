#include "data/extent.hpp"

namespace pywb::core {

double greatest_age(const LifeData& data) { return data.greatest_age(); }

double failures_seen_from_new(const LifeData& data) {
  double failures = 0;
  for (std::size_t i = 0; i < data.size(); ++i) {
    const Row row = data[i];
    if (row.failed() && row.entry <= 0 && (row.exact() || row.lower > 0)) failures += row.count;
  }
  return failures;
}

}  // namespace pywb::core

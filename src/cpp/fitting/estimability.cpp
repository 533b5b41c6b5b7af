#include "fitting/estimability.hpp"

#include <algorithm>

#include "numerics/dialect.hpp"
#include "numerics/text.hpp"
#include "pywb/errors.hpp"

namespace pywb::core {

void require_failures(const LifeData& data) {
  if (data.failures() > 0) return;
  throw NoMaximumError(
      "there are no failures, so the likelihood rises without end as the life grows. Such data give only a "
      "lower limit on life. If you know the shape, get that limit " +
      in_dialect("from pywb.weibayes", "from pywb fit with --fix shape=2, say") +
      ". If some units did fail, check that the data mark them as failures.");
}

void require_spread(const LifeData& data, double start) {
  double last_alive = start, first_dead = infinity;
  bool exact = false, intervals = false;
  for (std::size_t i = 0; i < data.size(); ++i) {
    const Row row = data[i];
    if (row.count == 0) continue;
    last_alive = std::max({last_alive, row.lower, row.entry});
    first_dead = std::min({first_dead, row.upper, row.cutoff});
    if (last_alive > first_dead) return;
    exact = exact || row.exact();
    intervals = intervals || (row.failed() && !row.exact());
  }
  const std::string at = exact_text(first_dead),
                    advice = " Fix the shape from experience, as in " + option_to_fix("shape", "2") + ".";
  if (exact && !intervals) {
    throw NoMaximumError(
        (data.failures() == 1 ? "the only failure is at " : "all failures are tied at ") + at +
        " and no unit is known to have lasted longer, so the likelihood rises without end as the "
        "shape grows." +
        advice);
  }
  throw NoMaximumError(
      "one interval or inspection time cannot determine a shape: every row agrees with all units "
      "failing at " +
      at + "." + advice);
}

}  // namespace pywb::core

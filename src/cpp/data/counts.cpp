#include "data/counts.hpp"

#include <algorithm>
#include <cmath>

#include "numerics/text.hpp"
#include "numerics/threads.hpp"
#include "pywb/errors.hpp"

namespace pywb::core {

Observations counted_rows(const LifeData& data, double first) {
  Observations rows;
  const auto add_interval = [&](double from, double to, double weight) {
    if (from > 0)
      return to == infinity ? rows.add(Kind::after, from, weight) : rows.add(Kind::between, to, weight, from);
    if (to < infinity) rows.add(Kind::before, to, weight);
  };
  for (std::size_t i = 0; i < data.size(); ++i) {
    check_interrupt_at(i);
    const Row row = data[i];
    const bool single = row.exact() || !row.failed();
    const std::pair<const char*, double> ages[] = {{single ? "time" : "lower", row.lower},
                                                   {"upper", row.upper},
                                                   {"entry", row.entry},
                                                   {"cutoff", row.cutoff}};
    for (const auto& [name, age] : ages) {
      if (std::isinf(age) || (age >= 0 && age == std::floor(age))) continue;
      throw DataError(i, name + (" is " + exact_text(age)) +
                             ", but a count of cycles is a whole number, and not negative. "
                             "For measured times, fit a continuous model such as \"weibull\".");
    }
    if (row.count == 0) continue;
    if (row.upper < first) {
      throw DataError(
          i,
          "a unit failed at 0, but this model counts from 1. Add 1 to every count, or fit \"weibull-i\", "
          "which counts from 0.");
    }
    if (row.exact()) {
      rows.add(Kind::exact, row.lower, row.count);
    } else if (!row.failed() && row.lower == 0 && first == 0) {
      row.cutoff == infinity ? rows.add(Kind::after, 0, row.count)
                             : rows.add(Kind::between, row.cutoff, row.count, 0);
    } else {
      add_interval(std::max(row.lower, row.entry), std::min(row.upper, row.cutoff), row.count);
    }
    add_interval(row.entry, row.cutoff, -row.count);
  }
  return rows;
}

}  // namespace pywb::core

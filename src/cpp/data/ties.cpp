#include "data/ties.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include "data/extent.hpp"
#include "numerics/sorting.hpp"

namespace pywb::core {
namespace {

struct Tally {
  double age, failures;
};

// The distinct ages of the exact failures, in rising order.
std::vector<Tally> exact_failures(const LifeData& data) {
  std::vector<Tally> all, distinct;
  for (std::size_t i = 0; i < data.size(); ++i) {
    if (const Row row = data[i]; row.exact() && row.count > 0) all.push_back({row.lower, row.count});
  }
  sort_rows(all, [](const Tally& a, const Tally& b) { return a.age < b.age; });
  for (const Tally& one : all) {
    if (distinct.empty() || distinct.back().age < one.age) distinct.push_back({one.age, 0});
    distinct.back().failures += one.failures;
  }
  return distinct;
}

std::size_t place_of(const std::vector<Tally>& tallies, double age) {
  const auto found = std::lower_bound(tallies.begin(), tallies.end(), age,
                                      [](const Tally& one, double wanted) { return one.age < wanted; });
  return std::size_t(found - tallies.begin());
}

bool has_ties(const std::vector<Tally>& tallies) {
  return std::any_of(tallies.begin(), tallies.end(), [](const Tally& one) { return one.failures >= 2; });
}

// `span` gives the interval of each exact failure, which is then cut to the ages at which it could be seen.
LifeData with_spans(const LifeData& data, const std::function<std::pair<double, double>(double)>& span) {
  const std::size_t size = data.size();
  Vector lower(size), upper(size), count(size), entry(size), cutoff(size);
  std::vector<std::uint64_t> candidates(size);
  for (std::size_t i = 0; i < size; ++i) {
    const Row row = data[i];
    const auto [from, to] = row.exact() && row.count > 0 ? span(row.lower) : std::pair(row.lower, row.upper);
    lower[i] = row.exact() ? std::max(from, row.entry) : from;
    upper[i] = row.exact() ? std::min(to, row.cutoff) : to;
    count[i] = row.count;
    entry[i] = row.entry;
    cutoff[i] = row.cutoff;
    candidates[i] = data.candidates(i);
  }
  const LifeData rows =
      LifeData::from_intervals(lower.data(), upper.data(), size, {nullptr, entry.data(), cutoff.data()})
          .with_counts(std::move(count));
  return data.causes() ? rows.with_causes(std::move(candidates), data.causes(), data.labels()) : rows;
}

// The failure before those that are tied at this age, or half the age. The age itself if none are tied.
double start_of_tie_at(const LifeData& data, double age, double closeness) {
  double failures = 0, start = age / 2;
  for (std::size_t i = 0; i < data.size(); ++i) {
    const Row row = data[i];
    if (!row.exact() || row.count == 0 || row.lower > age) continue;
    if (row.lower < age * (1 - closeness)) {
      start = std::max(start, row.lower);
    } else {
      failures += row.count;
    }
  }
  return failures >= 2 ? start : age;
}

}  // namespace

bool is_stopped_by_failures(const LifeData& data, bool is_life) {
  for (std::size_t i = 0; i < data.size(); ++i) {
    const Row row = data[i];
    if (row.count == 0) continue;
    if ((row.failed() && !row.exact()) || row.cutoff < infinity || row.entry > (is_life ? 0 : -infinity))
      return false;
  }
  const std::vector<Tally> failures = exact_failures(data);
  for (std::size_t i = 0; i < data.size(); ++i) {
    const Row row = data[i];
    if (row.failed() || row.count == 0 || (is_life && row.lower <= 0)) continue;
    const std::size_t k = place_of(failures, row.lower);
    if (k == failures.size() || failures[k].age != row.lower || failures[k].failures >= 2) return false;
  }
  return true;
}

std::optional<OldestTie> oldest_tie(const LifeData& data, double closeness) {
  // Ages that are merely close count as tied only if the gap below them is this many times their range.
  constexpr double isolation = 10;
  // An interval that starts at a tie does not rule out a spike there, however late it ends.
  double oldest = 0;
  for (std::size_t i = 0; i < data.size(); ++i) {
    if (const Row row = data[i]; row.count > 0) oldest = std::max({oldest, row.lower, row.entry});
  }
  if (!(oldest > 0)) return {};
  const double least = oldest * (1 - closeness);
  OldestTie tie{0, oldest / 2, oldest, 0};
  double youngest = oldest;
  for (std::size_t i = 0; i < data.size(); ++i) {
    const Row row = data[i];
    if (!row.exact() || row.count == 0) continue;
    if (row.lower < least) {
      tie.from = std::max(tie.from, row.lower);
    } else {
      tie.failures += row.count;
      youngest = std::min(youngest, row.lower);
    }
  }
  if (tie.failures >= 2 && oldest - tie.from > isolation * (oldest - youngest)) {
    tie.earlier_from = start_of_tie_at(data, tie.from, closeness);
    return tie;
  }
  return youngest < oldest ? oldest_tie(data, 0) : std::nullopt;
}

LifeData with_tie_spread(const LifeData& data, const OldestTie& tie) {
  return with_spans(data, [&](double age) {
    return std::pair(age > tie.from ? tie.from : std::min(age, tie.earlier_from), age);
  });
}

std::optional<LifeData> with_ties_spread(const LifeData& data) {
  const std::vector<Tally> failures = exact_failures(data);
  if (!has_ties(failures)) return {};
  const double oldest = greatest_age(data);
  return with_spans(data, [&](double age) {
    const std::size_t k = place_of(failures, age);
    if (failures[k].failures < 2) return std::pair(age, age);
    double width = age / 2;
    if (k > 0) width = std::min(width, age - failures[k - 1].age);
    if (k + 1 < failures.size()) width = std::min(width, failures[k + 1].age - age);
    // No unit was seen beyond the oldest age.
    return age == oldest ? std::pair(age - width, age) : std::pair(age - width / 2, age + width / 2);
  });
}

LifeData as_rounded_up(const LifeData& data, double step) {
  return with_spans(data, [&](double age) { return std::pair(std::max(age - step, 0.0), age); });
}

std::optional<double> rounding_step(const LifeData& data) {
  // As a share of the step. It allows for ages that were converted from another unit.
  constexpr double tolerance = 1e-6;
  const std::vector<Tally> failures = exact_failures(data);
  if (!has_ties(failures) || failures.size() < 2 || !(failures[0].age > 0)) return {};
  double step = failures[0].age;
  for (std::size_t k = 1; k < failures.size(); ++k)
    step = std::min(step, failures[k].age - failures[k - 1].age);
  for (const Tally& one : failures) {
    if (std::abs(one.age / step - std::round(one.age / step)) > tolerance) return {};
  }
  return step;
}

}  // namespace pywb::core

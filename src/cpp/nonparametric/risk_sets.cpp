#include "nonparametric/risk_sets.hpp"

#include <algorithm>

#include "data/column_memory.hpp"
#include "numerics/radix_sort.hpp"
#include "numerics/simd/dispatch.hpp"
#include "numerics/sorting.hpp"
#include "numerics/text.hpp"
#include "numerics/threads.hpp"
#include "pywb/errors.hpp"

namespace pywb::core::nonparametric {
namespace {

// Risk sets are sums and differences of counts, which are exact up to here.
constexpr double max_units = 0x1p53;

struct Units {
  double time, count;
};

void sort_by_time(std::vector<Units>& list) {
  sort_rows(list, [](const Units& a, const Units& b) { return a.time < b.time; });
  check_interrupt();
}

// Nothing unless every age is a whole number, and the oldest is not far above the number of rows.
std::optional<RiskSets> by_counting(const PlainRows& rows, double units, double oldest) {
  if (!(oldest <= double(std::min<std::size_t>(rows.size, 1 << 30)))) return {};
  const auto is_whole = [](double age) { return double(std::int32_t(age)) == age; };
  if (!std::all_of(rows.time, rows.time + std::min<std::size_t>(rows.size, chunk_rows), is_whole)) return {};
  Vector tallies(2 * (std::size_t(oldest) + 1));
  for (std::size_t i = 0; i < rows.size; ++i) {
    check_interrupt_at(i);
    if (!is_whole(rows.time[i])) return {};
    tallies[2 * std::size_t(std::int32_t(rows.time[i])) + rows.failed[i]] += rows.count ? rows.count[i] : 1;
  }
  RiskSets sets;
  for (std::size_t age = 0; 2 * age < tallies.size(); ++age) {
    const double suspended = tallies[2 * age], failed = tallies[2 * age + 1];
    if (failed > 0) {
      sets.time.push_back(double(age));
      sets.at_risk.push_back(units);
      sets.failures.push_back(failed);
    }
    if (failed + suspended > 0) sets.last_time = double(age);
    units -= failed + suspended;
  }
  return sets;
}

// Each row is one unit.
RiskSets by_sorting(const PlainRows& rows, std::size_t failures) {
  std::vector<std::uint64_t> keys = column_for<std::uint64_t>(2 * rows.size);
  keys.resize(2 * rows.size);
  for (std::size_t i = 0; i < rows.size; ++i) keys[i] = key_of(rows.time[i], rows.failed[i]);
  radix_sort(keys.data(), keys.data() + rows.size, rows.size);
  RiskSets sets{column_for(failures + 1),
                column_for(failures + 1),
                column_for(failures + 1),
                age_of(keys[rows.size - 1]),
                {}};
  for (Vector* column : {&sets.time, &sets.at_risk, &sets.failures}) column->resize(failures + 1);
  // Every age is written, and is kept only if it has a failure, since a branch on random events is often
  // mispredicted.
  std::size_t kept = 0;
  for (std::size_t i = 0, end = 0; i < rows.size; i = end) {
    check_interrupt_at(i);
    for (end = i + 1; end < rows.size && keys[end] == keys[i];) ++end;
    sets.time[kept] = age_of(keys[i]);
    sets.at_risk[kept] = double(rows.size - i);
    sets.failures[kept] = double(end - i);
    kept += has_failed(keys[i]);
  }
  for (Vector* column : {&sets.time, &sets.at_risk, &sets.failures}) column->resize(kept);
  return sets;
}

// Lives with no late entry need none of the checks of the rows.
std::optional<RiskSets> of_plain_lives(const LifeData& data) {
  const std::optional<PlainRows> rows = data.plain_rows();
  if (!rows || rows->entry || !(data.units() > 0 && data.units() <= max_units)) return {};
  double youngest, oldest;
  simd::kernels().extremes(rows->time, rows->size, &youngest, &oldest);
  if (youngest < 0) return {};
  std::optional<RiskSets> sets = by_counting(*rows, data.units(), oldest);
  if (!sets && !rows->count) sets = by_sorting(*rows, std::size_t(data.failures()));
  return sets;
}

}  // namespace

RowView::RowView(const LifeData& data) : data_(data) {
  if (data.units() == 0) throw DataError("the data have no units: every count is 0.");
  if (data.units() > max_units) {
    throw DataError("the data have more than 2^53 units, which cannot be counted exactly.");
  }
  for (std::size_t i = 0; i < data.size(); ++i) {
    const Row row = data[i];
    if (row.count > 0 && (row.upper < 0 || (row.lower < 0 && row.lower > -infinity))) lives_ = false;
  }
  each([](std::size_t i, const Row& row) {
    if (row.upper > row.entry) return;
    throw DataError(i, "entry is " + exact_text(row.entry) +
                           ", the time of the failure, so the unit was never at risk. Give an earlier entry, "
                           "or leave the row out.");
  });
}

void RowView::require_times(const std::string& method) const {
  each([&](std::size_t i, const Row& row) {
    if (row.failed() && !row.exact()) {
      throw DataError(i, "the failure is between " + exact_text(data_[i].lower) + " and " +
                             exact_text(row.upper) + ", but " + method +
                             " needs its time. Use nonparametric.turnbull, which takes intervals.");
    }
    if (row.cutoff < infinity) {
      throw DataError(i, "cutoff is " + exact_text(row.cutoff) + ", but " + method +
                             " cannot allow for right truncation. Use nonparametric.turnbull, which can.");
    }
  });
}

std::string late_start_note(double first_entry) {
  return "No unit was observed before " + exact_text(first_entry) +
         ", so the estimate is for units that survive to that age.";
}

RiskSets risk_sets(const LifeData& data, const std::string& method) {
  if (std::optional<RiskSets> sets = of_plain_lives(data)) return std::move(*sets);
  const RowView rows(data);
  rows.require_times(method);
  RiskSets sets;
  std::vector<Units> failures, survivors, entries;
  double at_risk = 0;
  rows.each([&](std::size_t, const Row& row) {
    if (row.lower == row.entry) return;
    (row.failed() ? failures : survivors).push_back({row.lower, row.count});
    sets.last_time = std::max(sets.last_time, row.lower);
    if (row.entry == -infinity) {
      at_risk += row.count;
    } else {
      entries.push_back({row.entry, row.count});
    }
  });
  for (auto* list : {&failures, &survivors, &entries}) sort_by_time(*list);
  if (at_risk == 0 && !entries.empty()) sets.notes.push_back(late_start_note(entries.front().time));

  // Columns that grew would all be moved in one step, which Ctrl-C cannot stop.
  for (Vector* column : {&sets.time, &sets.at_risk, &sets.failures}) column->reserve(failures.size());

  // The sentinels end each list.
  for (auto* list : {&failures, &survivors, &entries}) list->push_back({infinity, 0});
  const Units *failure = failures.data(), *survivor = survivors.data(), *entry = entries.data();
  std::size_t gaps = 0, steps = 0;
  std::string first_gap;
  for (double t; (t = std::min({failure->time, survivor->time, entry->time})) < infinity;) {
    check_interrupt_at(steps++);
    const auto take = [t](const Units*& next) {
      double count = 0;
      for (; next->time == t; ++next) count += next->count;
      return count;
    };
    if (const double failed = take(failure); failed > 0) {
      sets.time.push_back(t);
      sets.at_risk.push_back(at_risk);
      sets.failures.push_back(failed);
      at_risk -= failed;
    }
    at_risk -= take(survivor);
    at_risk += take(entry);
    if (at_risk == 0 && entry->time < infinity && gaps++ == 0) {
      first_gap = "between " + exact_text(t) + " and " + exact_text(entry->time);
    }
  }
  if (gaps > 0) {
    sets.notes.push_back("No unit was at risk " + first_gap +
                         (gaps > 1 ? ", nor in " + counted(double(gaps - 1), "later gap") : "") +
                         ". The estimate assumes no failures there, so later survival may be overstated.");
  }
  return sets;
}

}  // namespace pywb::core::nonparametric

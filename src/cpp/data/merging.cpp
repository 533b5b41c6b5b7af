#include "data/merging.hpp"

#include <algorithm>
#include <cstring>
#include <unordered_map>

#include "data/weighted_rows.hpp"
#include "numerics/radix_sort.hpp"
#include "numerics/sorting.hpp"

namespace pywb::core {
namespace {

// The exponent and the first few bits of a positive number, which are a bin of its logarithm.
std::uint64_t bin_of(double share) {
  constexpr int bits_kept = 9;
  std::uint64_t pattern;
  std::memcpy(&pattern, &share, sizeof pattern);
  return pattern >> (52 - bits_kept);
}

// The sums are of differences from the first row, so that equal ages stay exactly as they were.
struct Bin {
  Row first;
  double count = 0, later = 0, later_entry = 0;
};

}  // namespace

std::optional<LifeData> merged_suspensions(const LifeData& data) {
  std::vector<std::size_t> kept;
  double oldest = 0;
  for (std::size_t i = 0; i < data.size(); ++i) {
    if (data[i].failed() || data[i].cutoff < infinity) kept.push_back(i);
    oldest = std::max(oldest, data[i].lower);
  }
  if (2 * kept.size() > data.size() || oldest == 0) return {};
  std::unordered_map<std::uint64_t, Bin> bins;
  for (std::size_t i = 0; i < data.size(); ++i) {
    check_interrupt_at(i);
    const Row row = data[i];
    if (row.failed() || row.cutoff < infinity || row.count == 0) continue;
    const bool is_late = row.entry > 0;
    const std::uint64_t key = bin_of(row.lower / oldest) << 32 | (is_late ? bin_of(row.entry / oldest) : 0);
    Bin& bin = bins.try_emplace(key, Bin{row}).first->second;
    bin.count += row.count;
    bin.later += row.count * (row.lower - bin.first.lower);
    if (is_late) bin.later_entry += row.count * (row.entry - bin.first.entry);
    if (2 * (kept.size() + bins.size()) > data.size()) return {};
  }
  Vector lower, upper, count, entry, cutoff;
  std::vector<std::uint64_t> causes;
  const auto add = [&](const Row& row, std::uint64_t candidates) {
    lower.push_back(row.lower);
    upper.push_back(row.upper);
    count.push_back(row.count);
    entry.push_back(row.entry);
    cutoff.push_back(row.cutoff);
    causes.push_back(candidates);
  };
  for (std::size_t i : kept) add(data[i], data.candidates(i));
  for (const auto& [key, bin] : bins) {
    const double age = bin.first.lower + bin.later / bin.count;
    add({age, infinity, bin.count, std::min(bin.first.entry + bin.later_entry / bin.count, age), infinity},
        0);
  }
  const LifeData rows = weighted_rows(lower, upper, std::move(count), entry.data(), cutoff.data());
  return data.causes() ? rows.with_causes(std::move(causes), data.causes(), data.labels()) : rows;
}

std::optional<LifeData> in_order_of_age(const LifeData& data, const std::size_t* rows, std::size_t count) {
  const std::optional<PlainRows> plain = data.plain_rows();
  if (!plain || plain->entry || data.causes()) return {};
  std::vector<std::uint64_t> keys(2 * count);
  for (std::size_t k = 0; k < count; ++k) {
    const double age = plain->time[rows[k]];
    const bool failed = plain->failed[rows[k]];
    if (!(age > 0 || (age == 0 && !failed))) return {};
    keys[k] = key_of(age, failed);
  }
  std::vector<std::pair<std::uint64_t, double>> counted;
  for (std::size_t k = 0; plain->count && k < count; ++k)
    counted.emplace_back(keys[k], plain->count[rows[k]]);
  sort_rows(counted);
  radix_sort(keys.data(), keys.data() + count, count);
  Vector ages(count), units(count);
  std::vector<std::uint8_t> failed(count);
  std::size_t size = 0;
  for (std::size_t k = 0; k < count; ++k) {
    if (k == 0 || has_failed(keys[k]) || keys[k] != keys[k - 1]) {
      ages[size] = age_of(keys[k]);
      failed[size++] = has_failed(keys[k]);
    }
    units[size - 1] += plain->count ? counted[k].second : 1;
  }
  units.resize(size);
  const LifeData sorted = LifeData::from_times(ages.data(), failed.data(), size);
  return plain->count || size < count ? sorted.with_counts(std::move(units)) : sorted;
}

}  // namespace pywb::core

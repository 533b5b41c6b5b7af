// Rows are binned by rank. Bins widen with the distance from the nearer end, since that is where a steep
// term, a threshold or a heavy tail is decided.
#include <algorithm>
#include <cmath>
#include <map>
#include <tuple>

#include "data/gauss_pair.hpp"
#include "data/observations.hpp"
#include "numerics/sorting.hpp"

namespace pywb::core {
namespace {

constexpr std::size_t thin_above = 300;
// A bin holds at most 1/this of the rows between it and the nearer end, and 1/fewest_bins of all.
constexpr std::size_t growth = 4, fewest_bins = 40;

struct Entry {
  double t, from, weight;
};

std::vector<Entry> merged(const Observations::List& list) {
  std::vector<Entry> entries;
  const auto put = [&](const Entry& entry) {
    check_interrupt_at(entries.size());
    if (!entries.empty() && entries.back().t == entry.t && entries.back().from == entry.from) {
      entries.back().weight += entry.weight;
    } else {
      entries.push_back(entry);
    }
  };
  entries.reserve(list.size());
  if (list.from.empty() && list.weight.empty()) {
    Vector t = list.t;
    sort_rows(t);
    for (double age : t) put({age, 0, 1});
    return entries;
  }
  std::vector<Entry> all;
  for (std::size_t i = 0; i < list.size(); ++i)
    all.push_back({list.t[i], list.from.empty() ? 0 : list.from[i], list.weight_at(i)});
  sort_rows(all, [](const Entry& a, const Entry& b) {
    return std::tie(a.t, a.from, a.weight) < std::tie(b.t, b.from, b.weight);
  });
  for (const Entry& entry : all) put(entry);
  return entries;
}

void add_ages(const Entry* first, const Entry* end, Kind kind, bool positive, Observations& out) {
  const bool in_logs = positive && first->t > 0;
  GaussPair pair;
  for (const Entry* at = first; at != end; ++at)
    pair.add(in_logs ? std::log(at->t / first->t) : at->t, std::abs(at->weight));
  pair.write([&](double x, double weight) {
    out.add(kind, std::clamp(in_logs ? first->t * std::exp(x) : x, first->t, end[-1].t),
            std::copysign(weight, first->weight));
  });
}

// Intervals are averaged with those of about their width.
void add_intervals(const Entry* first, const Entry* end, Observations& out) {
  std::map<int, Entry> by_width;
  for (const Entry* at = first; at != end; ++at) {
    Entry& sum = by_width[std::ilogb(at->t - at->from)];
    sum = {sum.t + at->weight * at->t, sum.from + at->weight * at->from, sum.weight + at->weight};
  }
  for (const auto& [width, sum] : by_width)
    out.add(Kind::between, sum.t / sum.weight, sum.weight, sum.from / sum.weight);
}

}  // namespace

Observations condensed(const Observations& rows, bool positive_ages) {
  Observations out;
  out.constant = rows.constant;
  for (Kind kind : Observations::kinds) {
    const std::vector<Entry> entries = merged(rows[kind]);
    const std::size_t n = entries.size();
    for (std::size_t i = 0, size; i < n; i += size) {
      if (n > thin_above) check_interrupt();
      size = n <= thin_above ? 1 : std::min({i / growth, (n - i) / (growth + 1), n / fewest_bins});
      if (size <= 2) {
        size = 1;
        out.add(kind, entries[i].t, entries[i].weight, entries[i].from);
      } else if (kind == Kind::between) {
        add_intervals(&entries[i], &entries[i] + size, out);
      } else {
        add_ages(&entries[i], &entries[i] + size, kind, positive_ages, out);
      }
    }
  }
  return out;
}

}  // namespace pywb::core

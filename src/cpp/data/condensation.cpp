// Rows are binned by rank. Bins widen with the distance from the nearer end, since that is where a steep
// term, a threshold or a heavy tail is decided. The fine copy also limits each bin's width in age, so that a
// sharp part in the middle of the sample is not smoothed away.
#include "data/condensation.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <tuple>

#include "data/gauss_cell.hpp"
#include "numerics/line_sums.hpp"
#include "numerics/scalar.hpp"
#include "numerics/sorting.hpp"

namespace pywb::core {
namespace {

constexpr std::size_t thin_above = 300;

struct Resolution {
  // A bin holds at most 1/growth of the rows between it and the nearer end, and 1/fewest_bins of all.
  std::size_t growth, fewest_bins;
  double bins_per_deviation;  // Of the list's ages, or of their logarithms. 0 sets no limit.
  double width_bins_per_octave;
};
constexpr Resolution coarse_bins{4, 40, 0, 1};
// A part may be 250 times as steep as the sample, and two points describe one over about its own width.
constexpr Resolution fine_bins{12, 120, 200, 2};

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

// One sorted list, and the scale on which it is binned: log age for lives, and otherwise age.
class SortedList {
 public:
  SortedList(const Observations& rows, Kind kind, bool positive_ages)
      : entries_(merged(rows[kind])), kind_(kind), positive_(positive_ages) {}

  void thin(const Resolution& resolution, Observations& out) const {
    const std::size_t n = entries_.size();
    const bool limits_width = n > thin_above && resolution.bins_per_deviation > 0;
    const double widest = limits_width ? deviation() / resolution.bins_per_deviation : infinity;
    for (std::size_t i = 0, size; i < n; i += size) {
      const Entry* const first = &entries_[i];
      size = std::min({i / resolution.growth, (n - i) / (resolution.growth + 1), n / resolution.fewest_bins});
      if (n <= thin_above || !(first->t > 0 || !positive_)) size = 1;
      if (size > 2 && limits_width) {
        const double end = positive_ ? first->t * std::exp(widest) : first->t + widest;
        const auto is_inside = [end](const Entry& entry) { return entry.t <= end; };
        size = static_cast<std::size_t>(std::partition_point(first, first + size, is_inside) - first);
      }
      if (size <= 2) {
        size = 1;
        out.add(kind_, first->t, first->weight, first->from);
        continue;
      }
      check_interrupt();
      if (kind_ == Kind::between) {
        add_intervals(first, first + size, resolution.width_bins_per_octave, out);
      } else {
        add_ages(first, first + size, out);
      }
    }
  }

 private:
  double distance(double from, double to) const { return positive_ ? log_ratio(to, from) : to - from; }
  double moved(double from, double by) const { return positive_ ? times_exp(from, by) : from + by; }

  // Of evenly spaced quantiles, which is near enough.
  double deviation() const {
    const std::size_t stride = entries_.size() / thin_above;
    LineSums sums;
    for (std::size_t i = stride / 2; i < entries_.size(); i += stride) {
      const double x = distance(entries_.back().t, entries_[i].t);
      if (std::isfinite(x)) sums.add(x, 0, 1);
    }
    return std::sqrt(sums.xx / sums.weight);
  }

  void add_ages(const Entry* first, const Entry* end, Observations& out) const {
    GaussPair pair;
    for (const Entry* at = first; at != end; ++at) pair.add(distance(first->t, at->t), at->weight);
    pair.write([&](double x, double weight) {
      out.add(kind_, std::clamp(moved(first->t, x), first->t, end[-1].t), weight);
    });
  }

  // Intervals share a cell with those of about their width. No new interval starts later than all the old
  // ones, which could put it beyond the end of a support.
  void add_intervals(const Entry* first, const Entry* end, double bins_per_octave, Observations& out) const {
    constexpr std::size_t points_in_a_cell = 4;
    struct Cell {
      GaussCell points;
      std::vector<const Entry*> first_few;
      double latest_start = -infinity;
    };
    std::map<double, Cell> by_width;
    for (const Entry* at = first; at != end; ++at) {
      const double log_width = std::log(distance(at->from, at->t));
      if (!std::isfinite(log_width)) {
        out.add(kind_, at->t, at->weight, at->from);
        continue;
      }
      Cell& cell = by_width[std::floor(log_width / ln2 * bins_per_octave)];
      cell.points.add(distance(first->t, at->t), log_width, at->weight);
      cell.latest_start = std::max(cell.latest_start, at->from);
      if (cell.first_few.size() <= points_in_a_cell) cell.first_few.push_back(at);
    }
    for (const auto& item : by_width) {
      const Cell& cell = item.second;
      if (cell.first_few.size() <= points_in_a_cell) {
        for (const Entry* entry : cell.first_few) out.add(kind_, entry->t, entry->weight, entry->from);
        continue;
      }
      cell.points.write([&](double x, double log_width, double weight) {
        const double t = std::clamp(moved(first->t, x), first->t, end[-1].t);
        out.add(kind_, t, weight, std::min(moved(t, -std::exp(log_width)), cell.latest_start));
      });
    }
  }

  std::vector<Entry> entries_;
  Kind kind_;
  bool positive_;
};

}  // namespace

Condensed::Condensed(const Observations& rows, bool positive_ages) {
  coarse.constant = fine.constant = rows.constant;
  for (Kind kind : Observations::kinds) {
    const SortedList list(rows, kind, positive_ages);
    list.thin(coarse_bins, coarse);
    list.thin(fine_bins, fine);
  }
}

}  // namespace pywb::core

#include "nonparametric/ranks.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "nonparametric/risk_sets.hpp"
#include "numerics/line_sums.hpp"
#include "numerics/scalar.hpp"
#include "numerics/sorting.hpp"
#include "numerics/text.hpp"
#include "pywb/errors.hpp"

namespace pywb::core::nonparametric {
namespace {

// Benard's approximation to the median rank is (rank - offset) / (n + 1 - 2 offset).
constexpr double offset = 0.3;
// A block of tied units is at most this fraction of its distance from a position of 0 or 1. The error of the
// three-point rule falls as its sixth power, and is then below 1e-12.
constexpr double block_fraction = 1.0 / 32;

// A failure row. Its units have the ranks before + step, ..., before + count * step, and n + 1 exceeds the
// last of them by `after`.
struct Run {
  double time, count, before, step, after;
};

std::vector<Run> runs_of(const LifeData& data) {
  const RowView rows(data);
  rows.require_times("ranking");
  struct Item {
    double time, count;
    bool running;
  };
  std::vector<Item> items;
  items.reserve(data.size());
  rows.each([&](std::size_t i, const Row& row) {
    if (row.entry > -infinity) {
      throw DataError(i, "entry is " + exact_text(row.entry) +
                             ", but ranking needs every unit to be seen from new. Use "
                             "nonparametric.kaplan_meier, which allows for late entry.");
    }
    items.push_back({row.lower, row.count, !row.failed()});
  });
  stable_sort_rows(items, [](const Item& a, const Item& b) {
    return std::tie(a.time, a.running) < std::tie(b.time, b.running);
  });
  std::vector<Run> runs;
  runs.reserve(items.size());
  CompensatedSum rank;
  double remaining = data.units(), step = 1;
  for (std::size_t i = 0; i < items.size(); ++i) {
    check_interrupt_at(i);
    const Item& item = items[i];
    const double left = remaining - item.count;
    if (item.running) {
      // Only a suspension changes the increment.
      step *= (remaining + 1) / (left + 1);
    } else {
      runs.push_back({item.time, item.count, rank.value(), step, step * (left + 1)});
      rank.add(step * item.count);
    }
    remaining = left;
  }
  return runs;
}

// Calls add(y, weight) so as to sum a smooth function of y = log(-log(1 - position)) over a run's units.
// Long runs go in blocks, by Gauss's three-point rule for equally spaced points, at a cost of log(count).
template <class Add>
void each_ordinate(const Run& run, const Add& add) {
  const auto below = [&](double unit) { return run.before + run.step * (unit + 1) - offset; };
  const auto above = [&](double unit) { return run.after + run.step * (run.count - 1 - unit) - offset; };
  for (double done = 0; done < run.count;) {
    const double low = below(done), high = above(done);
    const double room = std::floor(block_fraction * std::min(low, high) / run.step);
    const double size = std::clamp(room, 1.0, run.count - done), middle = (size - 1) / 2;
    const auto y = [&](double unit) {
      return std::log(std::log1p((low + run.step * unit) / (high - run.step * unit)));
    };
    if (size == 1) {
      add(y(0), 1.0);
    } else {
      const double square = (3 * size * size - 7) / 20, outer = size * (size * size - 1) / (24 * square);
      add(y(middle - std::sqrt(square)), outer);
      add(y(middle), size - 2 * outer);
      add(y(middle + std::sqrt(square)), outer);
    }
    done += size;
  }
}

}  // namespace

Ranks adjusted_ranks(const LifeData& data) {
  Ranks ranks;
  const std::vector<Run> runs = runs_of(data);
  for (Vector* column : {&ranks.time, &ranks.rank, &ranks.position, &ranks.count})
    column->reserve(runs.size());
  for (std::size_t i = 0; i < runs.size(); ++i) {
    check_interrupt_at(i);
    const Run& run = runs[i];
    const double rank = run.before + run.step * (run.count + 1) / 2;
    ranks.time.push_back(run.time);
    ranks.rank.push_back(rank);
    ranks.position.push_back((rank - offset) / (data.units() + 1 - 2 * offset));
    ranks.count.push_back(run.count);
  }
  return ranks;
}

RankLine rank_regression(const LifeData& data, bool on_time, std::optional<double> known_shape) {
  const std::vector<Run> runs = runs_of(data);
  data.require_lives(0);
  if (known_shape && runs.empty())
    throw NoMaximumError("rank regression needs a failure. With none, weibayes gives a lower limit.");
  if (!known_shape && (runs.empty() || runs.front().time == runs.back().time)) {
    throw NoMaximumError("rank regression needs failures at two different times or more.");
  }
  // In log time from the first failure, so that close times keep their digits.
  const double origin = runs.front().time;
  LineSums sums;
  for (std::size_t i = 0; i < runs.size(); ++i) {
    check_interrupt_at(i);
    const double x = log_ratio(runs[i].time, origin);
    each_ordinate(runs[i], [&](double y, double weight) { sums.add(x, y, weight); });
  }
  const auto [total, mean_x, mean_y, xx, xy, yy] = sums;
  const double shape = known_shape.value_or(on_time ? yy / xy : xy / xx);
  const double scale = std::exp(std::log(origin) + mean_x - mean_y / shape);
  if (!(scale > 0 && scale < infinity)) {
    throw NoMaximumError("the line's scale is beyond the range of floating point.");
  }
  return {shape, scale, xx > 0 ? std::min(xy / xx * xy / yy, 1.0) : not_a_number};
}

}  // namespace pywb::core::nonparametric

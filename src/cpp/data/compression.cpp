// A mode's H is at most a few at the greatest age reached, so at a distance d below it in log time only
// shapes up to some 1/d are felt. Bins that widen in proportion to d are then equally fine for every shape,
// and take one pass and no sorting. The rows of a bin are replaced by a few that have the same count and
// first three moments. That keeps both tails exact where the rows are sparse.
#include "data/compression.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <unordered_map>

#include "data/gauss_cell.hpp"
#include "numerics/threads.hpp"

namespace pywb::core {
namespace {

// Windows are binned in two dimensions, where a bit takes four times the rows, so they have this many fewer.
constexpr int window_bits_spared = 1;

// Bins in the distance from the reference, in log time. The floating-point format is itself a logarithmic
// scale, so the bin of a distance is the exponent and first few bits of 1 + steepest * distance.
class Bins {
 public:
  Bins(double steepest, int bits) : steepest_(std::min(steepest, steepest_resolved)), bits_(bits) {}

  std::size_t of(double x) const {
    const double scaled = 1 + steepest_ * std::abs(x);
    std::uint64_t pattern;
    std::memcpy(&pattern, &scaled, sizeof pattern);
    return static_cast<std::size_t>((pattern >> (52 - bits_)) - (exponent_of_one << bits_));
  }

  // The least distance in a bin.
  double edge(std::size_t bin) const {
    const std::uint64_t pattern = (bin + (exponent_of_one << bits_)) << (52 - bits_);
    double scaled;
    std::memcpy(&scaled, &pattern, sizeof scaled);
    return (scaled - 1) / steepest_;
  }

  // The distance over which the modes that are felt at x can change.
  double scale_at(double x) const { return 1 / steepest_ + std::abs(x); }

  // A distance over which no shape up to the steepest changes H by more than a millionth or so.
  double negligible_distance() const { return 1e-6 / std::max(steepest_, 1.0); }

 private:
  static constexpr std::uint64_t exponent_of_one = 1023;
  // A user's max_shape can be any size, but log times have too few digits to show a steeper mode than this.
  static constexpr double steepest_resolved = 1e15;

  double steepest_;
  int bits_;
};

TermList compressed_points(const TermList& list, const Bins& bins) {
  std::vector<GaussPair> pairs;
  for (std::size_t i = 0; i < list.size(); ++i) {
    const std::size_t bin = bins.of(list.x[i]);
    if (bin >= pairs.size()) pairs.resize(2 * bin + 1);
    pairs[bin].add(list.x[i], list.weight_at(i));
  }
  TermList result;
  for (const GaussPair& pair : pairs) {
    pair.write([&](double x, double weight) {
      result.x.push_back(x);
      result.weight.push_back(weight);
    });
  }
  return result;
}

// Spans add up to the integral of the hazard times the number of units at risk, whichever start goes with
// whichever end. So the time at risk is compressed, as points are, and each point becomes a very short span
// of a great weight. No weight is negative, so nothing can cancel.
TermList compressed_spans(const TermList& list, const Bins& bins) {
  std::vector<GaussPair> pairs;  // In the distance below the reference, which no span passes.
  Vector change;                 // In the weight of the spans that cover a whole bin, from the bin before.
  Vector edges;
  for (std::size_t i = 0; i < list.size(); ++i) {
    const double w = list.weight_at(i), nearest = -list.x[i], farthest = nearest + list.gap[i];
    const std::size_t first = bins.of(nearest), last = bins.of(farthest);
    if (last >= pairs.size()) {
      pairs.resize(last + 1);
      change.resize(last + 1);
      while (edges.size() <= last + 1) edges.push_back(bins.edge(edges.size()));
    }
    GaussPair& last_pair = pairs[last];
    if (first == last) {
      last_pair.add_evenly(nearest, list.gap[i], w * list.gap[i]);
      continue;
    }
    const double head = std::max(edges[first + 1] - nearest, 0.0),
                 tail = std::max(farthest - edges[last], 0.0);
    pairs[first].add_evenly(nearest, head, w * head);
    last_pair.add_evenly(farthest - tail, tail, w * tail);
    change[last] -= w;
    change[first + 1] += w;
  }
  TermList result;
  const double gap = bins.negligible_distance();
  double covering = 0;
  for (std::size_t bin = 0; bin < pairs.size(); ++bin) {
    covering += change[bin];
    if (covering > 0) {
      const double width = edges[bin + 1] - edges[bin];
      pairs[bin].add_evenly(edges[bin], width, covering * width);
    }
    pairs[bin].write([&](double distance, double time_at_risk) {
      result.x.push_back(gap / 2 - distance);
      result.gap.push_back(gap);
      result.weight.push_back(time_at_risk / gap);
    });
  }
  return result;
}

}  // namespace

// A window's term is smooth in the logarithm of its gap at every shape, since a mode that is steep on the
// scale of the gap feels only the window's end. So its cells are bins of the end by bins of that logarithm.
// A narrow window adds that logarithm and a function of its middle, so narrow ones of all gaps share a cell.
TermList compressed_windows(const TermList& windows, double steepest, int bits) {
  const Bins bins(steepest, bits);
  const double bins_per_log_gap = std::ldexp(1 / ln2, std::max(bits - 3, -1));
  const double narrow_share = std::ldexp(1.0, -2 * bits);
  enum Width : std::uint64_t { ordinary, narrow, from_new };
  struct Cell {
    GaussCell points;
    Width width;
  };
  std::vector<Cell> cells;
  std::unordered_map<std::uint64_t, std::size_t> places;
  for (std::size_t i = 0; i < windows.size(); ++i) {
    check_interrupt_at(i);
    const double w = windows.weight_at(i), x = windows.x[i], gap = windows.gap[i];
    const Width width = gap == infinity                         ? from_new
                        : gap < narrow_share * bins.scale_at(x) ? narrow
                                                                : ordinary;
    const double log_gap = width == from_new ? 0 : std::log(gap);
    const auto gap_bin =
        static_cast<std::int32_t>(width == ordinary ? std::floor(log_gap * bins_per_log_gap) : 0);
    const std::uint64_t kind = 4 * width + 2 * (x > 0) + (w > 0);
    const std::uint64_t key = (std::uint64_t{bins.of(x)} << 36) | (kind << 32) | std::uint32_t(gap_bin);
    const auto [place, is_new] = places.try_emplace(key, cells.size());
    if (is_new) cells.push_back({{}, width});
    cells[place->second].points.add(width == narrow ? x - gap / 2 : x, log_gap, w);
  }
  TermList result;
  for (const Cell& cell : cells) {
    cell.points.write([&](double x, double log_gap, double weight) {
      const double gap = cell.width == from_new ? infinity : std::exp(log_gap);
      result.x.push_back(cell.width == narrow ? x + gap / 2 : x);
      result.gap.push_back(gap);
      result.weight.push_back(weight);
    });
  }
  return result;
}

LogTimes compressed(const LogTimes& times, double steepest, int bits) {
  const Bins bins(steepest, bits);
  LogTimes result;
  result.reference = times.reference;
  result.constant = times.constant;
  result.failures = times.failures;
  for (simd::Term term : LogTimes::terms) {
    const TermList& list = times[term];
    if (list.size() == 0) continue;
    result[term] = term == simd::Term::window ? compressed_windows(list, steepest, bits - window_bits_spared)
                   : term == simd::Term::span ? compressed_spans(list, bins)
                                              : compressed_points(list, bins);
    // A short list is better left exact.
    if (result[term].size() >= list.size()) result[term] = list;
  }
  return result;
}

}  // namespace pywb::core

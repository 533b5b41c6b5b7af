// A mode's H is at most a few at the greatest age reached, so at a distance d below it in log time only
// shapes up to some 1/d are felt. Bins that widen in proportion to d are then equally fine for every shape,
// and take one pass and no sorting. The rows of a bin are replaced by two that have the same count and first
// three moments. That keeps both tails exact where the rows are sparse.
#include <cmath>
#include <cstring>
#include <map>
#include <tuple>

#include "data/gauss_pair.hpp"
#include "data/log_times.hpp"

namespace pywb::core {
namespace {

constexpr int octaves = 48;

// The floating-point format is itself a logarithmic scale: this is its exponent and first `bits` bits.
int octave_bin(double at_least_one, int bits) {
  std::uint64_t pattern;
  std::memcpy(&pattern, &at_least_one, sizeof pattern);
  return std::min(static_cast<int>(pattern >> (52 - bits)) - (1023 << bits), (octaves << bits) - 1);
}

TermList compress_points(const TermList& list, double steepest) {
  constexpr int bits = 3;
  std::vector<GaussPair> bins(octaves << bits);
  for (std::size_t i = 0; i < list.size(); ++i) {
    bins[static_cast<std::size_t>(octave_bin(1 + steepest * std::abs(list.x[i]), bits))].add(
        list.x[i], list.weight_at(i));
  }
  TermList result;
  for (const GaussPair& bin : bins) {
    bin.write([&](double x, double weight) {
      result.x.push_back(x);
      result.weight.push_back(weight);
    });
  }
  return result;
}

// A span is an exposure to its end less one to its start, and it is smooth in each. Windows are too, but for
// a factor of their width. Either is replaced by the mean of those that share the bins of both ends and of
// the width.
TermList compress_intervals(const TermList& list, double steepest) {
  constexpr int bits = 3;
  constexpr double finest_gap = 1e-12;
  const auto bin = [&](double x) { return (x < 0 ? -1 : 1) * octave_bin(1 + steepest * std::abs(x), bits); };
  struct Cell {
    double weight = 0, x = 0, gap = 0;
  };
  std::map<std::tuple<int, int, int, bool>, Cell> cells;
  for (std::size_t i = 0; i < list.size(); ++i) {
    const double w = list.weight_at(i), x = list.x[i], gap = list.gap[i];
    Cell& cell = cells[{bin(x), bin(x - gap), octave_bin(1 + gap / finest_gap, 0), w > 0}];
    cell.weight += w;
    cell.x += w * x;
    cell.gap += w * gap;
  }
  TermList result;
  for (const auto& [key, cell] : cells) {
    result.x.push_back(cell.x / cell.weight);
    result.gap.push_back(cell.gap / cell.weight);
    result.weight.push_back(cell.weight);
  }
  return result;
}

}  // namespace

LogTimes compressed(const LogTimes& times, double steepest) {
  LogTimes result;
  result.reference = times.reference;
  result.constant = times.constant;
  result.failures = times.failures;
  for (simd::Term term : LogTimes::terms) {
    const TermList& list = times[term];
    if (list.size() > 0)
      result[term] = (list.gap.empty() ? compress_points : compress_intervals)(list, steepest);
  }
  return result;
}

}  // namespace pywb::core

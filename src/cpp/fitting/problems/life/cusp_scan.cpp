// The profile over the gaps is a smooth trend with noise on it. An even grid finds the trend, and then every
// stretch between two tried gaps is halved, the most promising first, while it could hold the best one. How
// far a stretch may rise above its ends is judged from how far the halvings before it strayed from a straight
// line.
#include "fitting/problems/life/cusp_scan.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "numerics/sorting.hpp"

namespace pywb::core {
namespace {

constexpr std::size_t grid_gaps = 32;
// With this many gaps or fewer, all are tried.
constexpr std::size_t few_gaps = 600;
// The rise allowed to a stretch of the grid. Its halves inherit a share of that, plus a multiple of the
// amount by which its middle strayed.
constexpr double first_allowance = 16, inherited_share = 0.5, stray_multiple = 3, max_allowance = 50;
// Where the profile is smooth, the final climb makes up a shortfall of this size.
constexpr double negligible_rise = 0.2;
// The gaps tried are limited to this number, and to this many rows in all unless that leaves too few.
constexpr std::size_t most_gaps = 2000, most_rows = 30'000'000, fewest_gaps = 150;
// Each climb starts from a neighbour's end, and its last step is taken too, so it can be rough.
constexpr double tolerance = 0.1;
constexpr int max_steps = 10;

// The middles of the gaps, with one place before the first age and one after the last.
Vector gap_middles(const SampleRows& rows) {
  Vector ages;
  for (const Observations::List& list : rows.seen.lists) {
    ages.insert(ages.end(), list.t.begin(), list.t.end());
    ages.insert(ages.end(), list.from.begin(), list.from.end());
  }
  sort_rows(ages);
  ages.erase(std::unique(ages.begin(), ages.end()), ages.end());
  const double outside = (ages.back() - ages.front()) / double(2 * ages.size());
  Vector middles{ages.front() - outside};
  for (std::size_t i = 1; i < ages.size(); ++i) {
    middles.push_back((ages[i - 1] + ages[i]) / 2);
    // With no exact failure to make a spike, an infinite density can have a maximum just before an
    // inspection.
    constexpr double just_before = 0.02;
    if (rows.seen[Kind::exact].size() == 0)
      middles.push_back(ages[i] - just_before * (ages[i] - ages[i - 1]));
  }
  middles.push_back(ages.back() + outside);
  return middles;
}

class Scan {
 public:
  Scan(const Parameterization& parameterization, const FamilyLikelihood& likelihood, const SampleRows& rows,
       std::size_t cusp)
      : parameterization_(parameterization), pinned_(likelihood), cusp_(cusp), middles_(gap_middles(rows)) {
    pinned_.coordinates[cusp].held = true;
  }

  // Tries the origin's own gap, and then the grid outwards from it on each side.
  void walk_from(const Vector& origin) {
    const double place = parameterization_.values(origin)[cusp_];
    const std::size_t last = middles_.size() - 1, stride = last <= few_gaps ? 1 : 1 + last / grid_gaps;
    const auto own = std::min(
        std::size_t(std::lower_bound(middles_.begin(), middles_.end(), place) - middles_.begin()), last);
    const Vector centre = try_gap(own, origin);
    Vector point = centre;
    for (std::size_t gap = own; gap < last;) {
      gap = std::min((gap / stride + 1) * stride, last);
      point = try_gap(gap, point);
    }
    point = centre;
    for (std::size_t gap = own; gap > 0;) {
      gap = (gap - 1) / stride * stride;
      point = try_gap(gap, point);
    }
  }

  // Halves the most promising stretch. False if there is none left.
  bool halve_best_stretch() {
    auto left = tried_.end();
    double promise = best_ + negligible_rise;
    for (auto at = tried_.begin(), next = std::next(at); next != tried_.end(); at = next++) {
      const double at_most = std::max(at->second.value, next->second.value) + at->second.allowance;
      if (next->first - at->first < 2 || !(at_most > promise)) continue;
      promise = at_most;
      left = at;
    }
    if (left == tried_.end()) return false;
    Trial &before = left->second, &after = std::next(left)->second;
    const std::size_t gap = (left->first + std::next(left)->first) / 2;
    try_gap(gap, (before.value > after.value ? before : after).point);
    Trial& middle = tried_.at(gap);
    const double stray = std::abs(middle.value - (before.value + after.value) / 2);
    before.allowance = std::fmin(inherited_share * before.allowance + stray_multiple * stray, max_allowance);
    middle.allowance = before.allowance;
    return true;
  }

  std::size_t size() const { return tried_.size(); }

  std::vector<LocalMaximum> ends() && {
    std::vector<LocalMaximum> all;
    for (auto& item : tried_) {
      if (item.second.end != End::abandoned) all.push_back(std::move(item.second));
    }
    sort_highest_first(all);
    return all;
  }

 private:
  struct Trial : LocalMaximum {
    double allowance = first_allowance;  // For the stretch that follows.
  };

  // Returns the point from which to go on to the next gap.
  Vector try_gap(std::size_t gap, const Vector& from) {
    check_interrupt();
    Vector values = parameterization_.values(from);
    values[cusp_] = middles_[gap];
    Vector point = parameterization_.point(values);
    const End end = optimizer_.climb(pinned_, point, tolerance, max_steps);
    const Trial maximum{{point, optimizer_.evaluation().value, end, Matrix()}};
    const auto [place, is_new] = tried_.try_emplace(gap, maximum);
    if (!is_new && maximum.value > place->second.value) place->second = maximum;
    best_ = std::max(best_, maximum.value);
    return end == End::regular ? point : from;
  }

  const Parameterization& parameterization_;
  FamilyLikelihood pinned_;
  std::size_t cusp_;
  Vector middles_;
  TrustRegionNewton optimizer_;
  std::map<std::size_t, Trial> tried_;  // By gap.
  double best_ = -infinity;
};

}  // namespace

std::vector<LocalMaximum> scan_gaps(const Parameterization& parameterization,
                                    const FamilyLikelihood& likelihood, const SampleRows& rows,
                                    std::size_t cusp, const std::vector<Vector>& origins) {
  if (rows.seen.size() == 0) return {};
  Scan scan(parameterization, likelihood, rows, cusp);
  for (const Vector& origin : origins) scan.walk_from(origin);
  const std::size_t budget = std::clamp(most_rows / rows.size(), fewest_gaps, most_gaps);
  while (scan.size() < budget && scan.halve_best_stretch()) {
  }
  return std::move(scan).ends();
}

}  // namespace pywb::core

#include "inference/repairable.hpp"

#include <algorithm>
#include <numeric>

#include "numerics/scalar.hpp"
#include "numerics/sorting.hpp"
#include "numerics/text.hpp"
#include "pywb/errors.hpp"

namespace pywb::core {
namespace {

void check(const LogEntry& entry, std::size_t row) {
  for (const auto& [name, value] : {std::pair("time", entry.time),
                                    {"start", entry.start},
                                    {"count", entry.count},
                                    {"cost", entry.cost}}) {
    if (!(value >= 0 && value < infinity))
      throw DataError(row, name + (" is " + exact_text(value)) + ", but it must be finite and not negative.");
  }
  if (entry.count != std::floor(entry.count))
    throw DataError(row,
                    "count is " + exact_text(entry.count) + ", but it must be a whole number of repairs.");
  if (entry.time < entry.start || (entry.is_repair && entry.time == entry.start && entry.start > 0))
    throw DataError(row, "time is " + exact_text(entry.time) +
                             ", but the observation of this system began only at " + exact_text(entry.start) +
                             ".");
}

// The sum over systems of the squares of their summed residuals. Each system under watch has the residual
// own - drift, where the drift is the sum of d / Y^2 so far, so a repair changes only its own system's term.
class ResidualSquares {
 public:
  explicit ResidualSquares(std::size_t systems) : own_(systems) {}

  double watched() const { return watched_; }

  void enter(std::size_t system) {
    ++watched_;
    sum_ += own_[system];
    own_[system] += drift_;
  }
  void leave(std::size_t system) {
    own_[system] -= drift_;
    --watched_;
    sum_ -= own_[system];
  }
  void add(std::size_t system, double amount) {
    const double rise = amount / watched_, fall = rise / watched_;
    squares_ += rise * (2 * (own_[system] - drift_) + rise);
    own_[system] += rise;
    sum_ += rise;
    squares_ -= fall * (2 * sum_ - watched_ * fall);
    sum_ -= rise;
    drift_ += fall;
  }
  double total() const { return std::max(squares_, 0.0); }

 private:
  Vector own_;  // For a system that is not under watch, its residual.
  double watched_ = 0, drift_ = 0, squares_ = 0;
  double sum_ = 0;  // Of the residuals of those under watch.
};

}  // namespace

std::vector<std::size_t> Histories::find_watches(const std::vector<LogEntry>& entries) {
  std::vector<std::size_t> order(entries.size()), watch_of(entries.size());
  std::iota(order.begin(), order.end(), 0);
  const auto key = [&](std::size_t row) { return std::pair(entries[row].system, entries[row].start); };
  const auto is_before = [&](std::size_t a, std::size_t b) { return key(a) < key(b); };
  if (!std::is_sorted(order.begin(), order.end(), is_before)) stable_sort_rows(order, is_before);
  for (std::size_t k = 0; k < order.size(); ++k) {
    const std::size_t row = order[k];
    const LogEntry& entry = entries[row];
    if (k == 0 || entry.system != watches_.back().system) {
      watches_.push_back({entry.system, entry.start});
    } else if (key(row) != key(order[k - 1])) {
      Watch& before = watches_.back();
      if (entry.start == before.end) {
        before.has_end = false;  // The watch goes straight on.
      } else if (before.has_end && entry.start > before.end) {
        watches_.push_back({entry.system, entry.start});
      } else {
        throw DataError(row, "start is " + exact_text(entry.start) +
                                 ", but an earlier row of this system has " + exact_text(before.start) +
                                 ", and no row ends that watch by then.");
      }
    }
    watch_of[row] = watches_.size() - 1;
    Watch& watch = watches_.back();
    if (entry.is_repair) {
      if (!watch.has_end) watch.end = std::fmax(watch.end, entry.time);
      continue;
    }
    if (watch.has_end)
      throw DataError(row, "the observation of this system already ended at " + exact_text(watch.end) +
                               ". Each system has one row that is not a repair.");
    if (entry.cost > 0)
      throw DataError(row,
                      "this row ends a system's observation, but it has a cost. Put that on a row of its "
                      "own, as a repair.");
    watch.end = entry.time;
    watch.has_end = true;
  }
  return watch_of;
}

Histories::Histories(std::vector<LogEntry> entries) {
  if (entries.empty()) throw DataError("the log has no rows.");
  for (std::size_t row = 0; row < entries.size(); ++row) check(entries[row], row);
  const std::vector<std::size_t> watch_of = find_watches(entries);
  systems_ = watches_.back().system + 1;
  for (std::size_t row = 0; row < entries.size(); ++row) {
    const LogEntry& entry = entries[row];
    const Watch& watch = watches_[watch_of[row]];
    if (!entry.is_repair) continue;
    if (entry.time > watch.end)
      throw DataError(row, "the repair at " + exact_text(entry.time) +
                               " comes after the observation of this system ended, at " +
                               exact_text(watch.end) + ".");
    if (entry.count > 0 || entry.cost > 0) repairs_.push_back({entry, watch_of[row]});
  }
  stable_sort_rows(repairs_, [](const Entry& a, const Entry& b) { return a.time < b.time; });
}

double Histories::repairs() const {
  double total = 0;
  for (const LogEntry& repair : repairs_) total += repair.count;
  return total;
}

std::size_t Histories::unended() const {
  return std::size_t(
      std::count_if(watches_.begin(), watches_.end(), [](const Watch& watch) { return !watch.has_end; }));
}

MeanCumulative Histories::mean_cumulative(bool of_costs, double level) const {
  const double z = deviates_for(level, LimitSide::both).below;
  // At one age, the repairs come first. Only a watch from new covers its own start.
  struct Change {
    double time;
    bool leaves;
    std::size_t system;
  };
  std::vector<Change> changes;
  for (std::size_t i = 0; i < watches_.size(); ++i) {
    changes.push_back({watches_[i].start > 0 ? watches_[i].start : -infinity, false, watches_[i].system});
    changes.push_back({watches_[i].end, true, watches_[i].system});
  }
  stable_sort_rows(changes, [](const Change& a, const Change& b) {
    return std::pair(a.time, a.leaves) < std::pair(b.time, b.leaves);
  });
  MeanCumulative found;
  ResidualSquares residuals(systems_);
  auto change = changes.begin();
  double mean = 0, last_change = 0;
  for (std::size_t k = 0; k < repairs_.size(); ++k) {
    check_interrupt_at(k);
    const LogEntry& repair = repairs_[k];
    for (; change->time < repair.time; ++change) {
      if (residuals.watched() == 0) found.unwatched += std::max(change->time, 0.0) - last_change;
      last_change = std::max(change->time, 0.0);
      if (change->leaves) {
        residuals.leave(change->system);
      } else {
        residuals.enter(change->system);
      }
    }
    const double amount = of_costs ? repair.cost : repair.count;
    residuals.add(repair.system, amount);
    mean += amount / residuals.watched();
    if (k + 1 < repairs_.size() && repairs_[k + 1].time == repair.time) continue;
    // One system has no scatter from which to judge the error.
    const double error = systems() > 1 ? std::sqrt(residuals.total()) : not_a_number,
                 factor = mean > 0 ? std::exp(z * error / mean) : 1;
    found.time.push_back(repair.time);
    found.watched.push_back(residuals.watched());
    found.mean.push_back(mean);
    found.se.push_back(error);
    found.lower.push_back(mean / factor);
    found.upper.push_back(mean * factor);
  }
  return found;
}

LifeData Histories::gaps() const {
  if (repairs() == 0) throw NoMaximumError("there are no repairs, so no rate can be estimated.");
  Vector lower, upper, count, entry, reached;
  const auto add = [&](double from, double to, bool is_repair, double units) {
    entry.push_back(from);
    lower.push_back(to);
    upper.push_back(is_repair ? to : infinity);
    count.push_back(units);
  };
  for (const Watch& watch : watches_) reached.push_back(watch.start);
  for (const Entry& repair : repairs_) {
    if (repair.count == 0) continue;
    if (repair.time == 0)
      throw DataError(
          "a repair is at the age 0, where the power law has no finite rate. Give it a small positive age.");
    double& from = reached[repair.watch];
    const double together = repair.count - (from < repair.time);
    if (from < repair.time) add(from, repair.time, true, 1);
    // Further repairs at the same age add their rate, and no time at risk.
    if (together > 0) add(std::nextafter(repair.time, 0.0), repair.time, true, together);
    from = repair.time;
  }
  for (std::size_t i = 0; i < watches_.size(); ++i) {
    if (reached[i] < watches_[i].end) add(reached[i], watches_[i].end, false, 1);
  }
  return LifeData::from_intervals(lower.data(), upper.data(), lower.size(), {count.data(), entry.data()});
}

RepairGaps Histories::spells() const {
  std::vector<std::vector<const Entry*>> of_watches(watches_.size());
  for (const Entry& repair : repairs_) {
    if (repair.count > 0) of_watches[repair.watch].push_back(&repair);
  }
  RepairGaps found;
  for (std::size_t w = 0; w < watches_.size(); ++w) {
    while (found.firsts.size() <= watches_[w].system) found.firsts.push_back(found.gaps.size());
    double reached = watches_[w].start;
    for (const Entry* repair : of_watches[w]) {
      if (repair->time > reached || repair == of_watches[w][0])
        found.gaps.push_back({reached, repair->time, 0});
      found.gaps.back().repairs += repair->count;
      reached = repair->time;
    }
    if (reached < watches_[w].end) found.gaps.push_back({reached, watches_[w].end, 0});
  }
  found.firsts.push_back(found.gaps.size());
  return found;
}

// A row of several repairs stands for so many of the same cost, up to a number that bounds the work.
Vector Histories::costs() const {
  constexpr double most_copies = 100;
  Vector all;
  for (const Entry& repair : repairs_)
    all.insert(all.end(), std::size_t(std::min(repair.count, most_copies)), repair.cost / repair.count);
  return all;
}

// At a constant rate, each repair is uniform over its system's watch. One that ends the watch is not free.
TestResult Histories::trend() const {
  double sum = 0, variance = 0;
  for (const Entry& repair : repairs_) {
    const Watch& watch = watches_[repair.watch];
    if (!watch.has_end && repair.time == watch.end) continue;
    const double length = watch.end - watch.start;
    sum += repair.count * (repair.time - watch.start - length / 2);
    variance += repair.count * length * length / 12;
  }
  if (!(variance > 0))
    throw NoMaximumError(
        "no repair came before the end of its system's observation, so there is no test for a trend.");
  const double statistic = sum / std::sqrt(variance);
  return {"Laplace's test for a trend", statistic, 2 * normal_cdf(-std::abs(statistic))};
}

}  // namespace pywb::core

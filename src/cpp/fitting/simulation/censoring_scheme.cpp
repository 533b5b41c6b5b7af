#include "fitting/simulation/censoring_scheme.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "numerics/sorting.hpp"

namespace pywb::core {
namespace {

// The period that holds t, when inspections repeat through `like`.
Interval periodic(const Interval& like, double t) {
  const double width = like.upper - like.lower,
               upper = like.upper + width * std::ceil((t - like.upper) / width);
  return {upper - width, upper};
}

}  // namespace

CensoringScheme::CensoringScheme(const LifeData& data, double start) : start_(start) {
  for (std::size_t i = 0; i < data.size(); ++i) {
    const Row row = data[i];
    if (row.count == 0 || !row.failed()) continue;
    if (row.exact()) {
      any_exact_ = true;
    } else {
      cells_.push_back({std::max(row.lower, start), row.upper});
    }
  }
  const auto ends = [](const Interval& cell) { return std::pair(cell.upper, cell.lower); };
  sort_rows(cells_, [&](const Interval& a, const Interval& b) { return ends(a) < ends(b); });
  cells_.erase(std::unique(cells_.begin(), cells_.end(),
                           [&](const Interval& a, const Interval& b) { return ends(a) == ends(b); }),
               cells_.end());
  for (std::size_t k = 0; k < cells_.size(); ++k) {
    // Bounds that were computed, as t - 0.05 and t + 0.05, meet only to rounding error.
    if (k > 0 && cells_[k].lower < cells_[k - 1].upper - 1e-9 * std::abs(cells_[k - 1].upper))
      shared_schedule_ = false;
    if (cells_[k].lower > start) bounded_.push_back(cells_[k]);
  }
  if (bounded_.empty() && !any_exact_) shared_schedule_ = false;
  estimate_stops(data);
}

void CensoringScheme::estimate_stops(const LifeData& data) {
  // At one age, failures come first, then stops, then entries.
  std::vector<std::tuple<double, int, double>> events;
  events.reserve(data.size());
  double in_view = 0, hazard = 0;
  for (std::size_t i = 0; i < data.size(); ++i) {
    const Row row = data[i];
    if (row.count == 0 || row.entry >= (row.failed() ? row.upper : row.lower)) continue;
    events.emplace_back(row.failed() ? row.upper : row.lower, row.failed() ? 0 : 1, row.count);
    if (row.entry == -infinity) {
      in_view += row.count;
    } else {
      events.emplace_back(row.entry, 2, row.count);
    }
  }
  sort_rows(events);
  stops_.reserve(events.size());
  stop_hazard_.reserve(events.size() + 1);
  stop_hazard_.push_back(0);
  for (const auto& [age, kind, count] : events) {
    if (kind == 1) {
      hazard += count < in_view ? -std::log1p(-count / in_view) : 100;
      stops_.push_back(age);
      stop_hazard_.push_back(hazard);
    }
    in_view += kind == 2 ? count : -count;
  }
}

double CensoringScheme::stop(const Row& row, Random& random) const {
  if (!row.failed()) return row.lower;
  if (!shared_schedule_ && bounded_.empty() && !any_exact_)
    return row.upper;  // Each unit was inspected once.
  const auto from =
      stop_hazard_.begin() + (std::lower_bound(stops_.begin(), stops_.end(), row.upper) - stops_.begin());
  if (from + 1 == stop_hazard_.end()) return infinity;
  const auto reached = std::upper_bound(from, stop_hazard_.end(), *from + random.exponential());
  return reached == stop_hazard_.end() ? infinity : stops_[std::size_t(reached - stop_hazard_.begin()) - 1];
}

// Between the intervals seen, times are exact if any are, and otherwise inspected about as often as nearby.
Interval CensoringScheme::on_schedule(double t) const {
  const auto next = std::lower_bound(cells_.begin(), cells_.end(), t,
                                     [](const Interval& cell, double age) { return cell.upper < age; });
  if (next != cells_.end() && t > next->lower) return *next;
  if (any_exact_) return {t, t};
  if (next == cells_.end()) return periodic(bounded_.back(), t);
  if (next == cells_.begin()) return periodic(bounded_.front(), t);
  const double gap = next->lower - next[-1].upper,
               periods = std::max(std::round(gap / (next->upper - next->lower)), 1.0);
  return periodic({next->lower - gap / periods, next->lower}, t);
}

Interval CensoringScheme::record(const Row& row, double t, double stop, Random& random) const {
  Interval seen{t, t};
  const bool left_censored = row.failed() && !row.exact() && row.lower <= start_;
  if (shared_schedule_) {
    seen = on_schedule(t);
  } else if (bounded_.empty() && !any_exact_) {
    seen = {start_, stop};
  } else if (left_censored && t <= row.upper) {
    seen = {start_, row.upper};
  } else if (row.failed() && !row.exact() && !left_censored) {
    seen = periodic({row.lower, row.upper}, t);
  } else if (!row.exact() && !bounded_.empty() && !(any_exact_ && random.uniform() < 0.5)) {
    seen = periodic(bounded_[random.below(bounded_.size())], t);
  }
  return {std::max({seen.lower, row.entry, start_}), std::min({seen.upper, stop, row.cutoff})};
}

}  // namespace pywb::core

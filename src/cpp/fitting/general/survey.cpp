#include "fitting/general/survey.hpp"

#include <algorithm>
#include <cmath>

#include "fitting/general/curvature.hpp"

namespace pywb::core {
namespace {

// As shares of the longest step. Newton's method squares them in the step that is taken last.
constexpr double search_tolerance = 1e-3, final_tolerance = 1e-7;
constexpr int first_steps = 60, more_steps = 400, exact_steps = 40;
// The climbs that get more steps.
constexpr std::size_t resumed = 2;
// The coarse copy is trusted where its error is below these, at the end of a climb and at a new part's start.
// A point far below the best may also be wrong by a share of that distance.
constexpr double max_error_at_end = 0.5, max_error_at_start = 0.05, max_relative_error = 1e-3;
// The fine copy's error is measured at a few points only, and elsewhere it may be larger.
constexpr double safety = 10;
// A cusp is tried in this many gaps between failures on each side, or in all of a small sample's, and climbed
// from the best few.
constexpr std::ptrdiff_t gaps_tried = 20, all_gaps_tried = 200;
constexpr std::size_t gaps_climbed = 6, max_gaps_climbed = 30;
constexpr int max_hops = 12;

void sort_highest_first(std::vector<Summit>& summits) {
  std::stable_sort(summits.begin(), summits.end(),
                   [](const Summit& a, const Summit& b) { return a.value > b.value; });
}

double value_at(Landscape& landscape, const Vector& point) {
  Local local;
  landscape.evaluate(point, local);
  return local.value;
}

bool has_cusp(const Chart& chart, std::size_t i) {
  return chart.family().parameters()[i].role == Role::cusp && !chart.coordinates()[i].held;
}

}  // namespace

Survey::Survey(Chart chart, const Sample& sample, bool sorts, int workers)
    : chart_(std::move(chart)),
      sample_(sample),
      sorts_(sorts),
      coarse_(chart_, sample.coarse(), sample.failures(), workers),
      fine_(chart_, sample.fine(), sample.failures(), workers),
      exact_(chart_, sample.all(), sample.failures(), workers) {
  coarse_.known = &coarse_ends_;
  fine_.known = &ends_;
}

double Survey::margin() const { return safety * fine_error_; }

bool Survey::counts(const Summit& summit) const { return is_regular(chart_, summit); }

Summit Survey::climb(Landscape& landscape, Vector point, double tolerance, int steps) {
  const End end = climber_.climb(landscape, point, tolerance, steps);
  return {std::move(point), climber_.local().value, end, climber_.local().information,
          climber_.was_cut_short()};
}

bool Survey::is_among(const Summit& summit, const std::vector<Summit>& ends) const {
  return std::any_of(ends.begin(), ends.end(), [&](const Summit& known) {
    return std::abs(known.value - summit.value) < same_value && (counts(known) || !counts(summit));
  });
}

void Survey::keep(Summit summit) {
  if (summit.end == End::abandoned) return;
  if (sorts_) {
    const Vector values = chart_.values(summit.point);
    Vector sorted = values;
    chart_.family().sort(sorted.data());
    if (sorted != values && counts(summit))
      summit = climb(fine_, chart_.point(sorted), search_tolerance, first_steps);
    if (summit.end == End::abandoned) return;
  }
  if (!is_among(summit, ends_)) ends_.push_back(std::move(summit));
}

Summit Survey::climb_from_start(Landscape& landscape, const Vector& start, Start kind, int steps) {
  Summit summit = climb(landscape, start, search_tolerance, steps);
  if (kind != Start::contained_maximum || summit.end != End::stalled) return summit;
  // On an edge the information can be singular, as when the new parameter at first only mimics another.
  Landscape on_edge = landscape;
  on_edge.known = nullptr;
  bool has_edge = false;
  for (std::size_t i = 0; i < start.size(); ++i) {
    if (chart_.place(i, start[i]) == Chart::Place::edge) has_edge = on_edge.coordinates[i].held = true;
  }
  if (!has_edge) return summit;
  Summit there = climb(on_edge, start, search_tolerance, steps);
  if (there.end != End::regular || !(there.value > summit.value - same_value)) return summit;
  there.end = End::bound;
  return there;
}

// False if the coarse copy is too wrong at the start or the end of the climb, which then counts for nothing.
bool Survey::climb_coarse_copy(const Vector& start, Start kind, int steps) {
  double best = -infinity;
  for (const Summit& known : coarse_ends_) best = std::max(best, counts(known) ? known.value : best);
  const auto agree = [&](double coarse, double fine, double max_error) {
    return std::abs(coarse - fine) < max_error + max_relative_error * std::max(best - fine, 0.0);
  };
  if (kind == Start::new_part && !agree(value_at(coarse_, start), value_at(fine_, start), max_error_at_start))
    return false;
  Summit summit = climb_from_start(coarse_, start, kind, steps);
  if (summit.end == End::abandoned || is_among(summit, coarse_ends_)) return true;
  const double value = value_at(fine_, summit.point);
  if (!agree(summit.value, value, max_error_at_end)) return false;
  coarse_ends_.push_back(summit);
  summit.value = value;
  // An edge that is a maximum can look stalled to a plain climb, as it could for a contained maximum.
  keep(counts(summit) ? climb_from_start(fine_, summit.point, Start::contained_maximum, first_steps) : summit);
  return true;
}

void Survey::explore(const Vector& start, Start kind, int steps) {
  if (sample_.is_thinned() && climb_coarse_copy(start, kind, steps)) return;
  keep(climb_from_start(fine_, start, kind, steps));
}

void Survey::climb_from(Vector values, Start kind) {
  if (sorts_) chart_.family().sort(values.data());
  explore(chart_.point(values), kind, first_steps);
}

Summit Survey::finished(const Summit& summit) {
  Summit done = climb(exact_, summit.point, search_tolerance, exact_steps);
  if (counts(done)) done = climb(exact_, done.point, final_tolerance, exact_steps);
  if (counts(done))
    confirm(chart_, done,
            [&](const Vector& point) { return climb(exact_, point, final_tolerance, exact_steps); });
  if (counts(done) || summit.end != End::bound) return done;
  Landscape on_edge = exact_;
  for (std::size_t i = 0; i < chart_.size(); ++i) {
    if (chart_.place(i, summit.point[i]) == Chart::Place::edge) on_edge.coordinates[i].held = true;
  }
  Summit there = climb(on_edge, summit.point, final_tolerance, exact_steps);
  return there.value > done.value - same_value ? there : done;
}

// The likelihood has a maximum between each two failures, so the neighbouring gaps are searched in turn.
void Survey::hop(std::size_t cusp) {
  Vector ages = sample_.all().seen[Kind::exact].t;
  std::sort(ages.begin(), ages.end());
  ages.erase(std::unique(ages.begin(), ages.end()), ages.end());
  Landscape pinned = exact_;
  pinned.coordinates[cusp].held = true;
  Summit from = maxima_.empty() ? ends_.front() : maxima_.front();
  for (int round = 0; round < max_hops; ++round) {
    Vector values = chart_.values(from.point);
    const std::ptrdiff_t at = std::upper_bound(ages.begin(), ages.end(), values[cusp]) - ages.begin();
    const std::ptrdiff_t reach = round == 0 && ages.size() <= all_gaps_tried ? all_gaps_tried : gaps_tried;
    std::vector<Summit> trials;
    for (std::ptrdiff_t k = std::max<std::ptrdiff_t>(at - reach, 1);
         k < std::min<std::ptrdiff_t>(at + reach, std::ptrdiff_t(ages.size())); ++k) {
      values[cusp] = (ages[std::size_t(k) - 1] + ages[std::size_t(k)]) / 2;
      trials.push_back(climb(pinned, chart_.point(values), 0.2, 3));
      // Each gap starts from the last, which is nearer than the maximum is.
      if (trials.back().end != End::abandoned) values = chart_.values(trials.back().point);
    }
    sort_highest_first(trials);
    Local local;
    for (std::size_t k = 0, climbed = 0; k < trials.size() && climbed < max_gaps_climbed; ++k) {
      sort_highest_first(maxima_);
      if (climbed >= gaps_climbed && !maxima_.empty() && trials[k].value < maxima_.front().value) break;
      // Where the failures attract the cusp, a gap holds a minimum.
      exact_.evaluate(trials[k].point, local);
      if (!(local.information(cusp, cusp) > 0)) continue;
      ++climbed;
      if (Summit summit = finished(trials[k]); counts(summit)) maxima_.push_back(std::move(summit));
    }
    sort_highest_first(maxima_);
    if (maxima_.empty() || (counts(from) && maxima_.front().value < from.value + same_value)) return;
    from = maxima_.front();
  }
}

void Survey::finish() {
  sort_highest_first(ends_);
  std::vector<Summit> unfinished;
  for (const Summit& summit : ends_) {
    if (summit.cut_short && unfinished.size() < resumed) unfinished.push_back(summit);
  }
  for (const Summit& summit : unfinished) explore(summit.point, Start::new_part, more_steps);
  sort_highest_first(ends_);

  for (const Summit& summit : ends_) {
    if (!counts(summit)) continue;
    if (!maxima_.empty() && summit.value + margin() < maxima_.front().value) {
      maxima_.push_back(summit);
    } else if (Summit exact = finished(summit); counts(exact)) {
      if (sample_.is_thinned()) fine_error_ = std::max(fine_error_, std::abs(exact.value - summit.value));
      maxima_.push_back(std::move(exact));
      sort_highest_first(maxima_);
    }
  }
  for (std::size_t i = 0; i < chart_.size() && !ends_.empty(); ++i) {
    if (has_cusp(chart_, i)) hop(i);
  }
}

double Survey::highest_seen(double above) {
  if (ends_.empty() || ends_.front().value + margin() < above) return -infinity;
  return sample_.is_thinned() ? value_at(exact_, ends_.front().point) : ends_.front().value;
}

const Summit& Survey::finish_highest() {
  if (highest_) return *highest_;
  sort_highest_first(ends_);
  for (std::size_t i = 0; i < ends_.size() && (i == 0 || highest_->end == End::abandoned); ++i) {
    highest_ = climb(exact_, ends_[i].point, final_tolerance, exact_steps);
  }
  return *highest_;
}

}  // namespace pywb::core

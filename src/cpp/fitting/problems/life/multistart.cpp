#include "fitting/problems/life/multistart.hpp"

#include <algorithm>
#include <cmath>

#include "fitting/problems/life/curvature.hpp"
#include "fitting/problems/life/cusp_scan.hpp"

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
// A gap's maximum is seldom more than this above its middle. At most so many gaps are climbed.
constexpr double gain_within_gap = 2;
constexpr std::size_t max_gaps_climbed = 40;
// Once this many climbs have led to maxima already known, the cusp is too blunt to part the gaps.
constexpr std::size_t max_repeats = 12;
// A chance cluster of failures can lift a gap or two above a sound maximum, but not by this much, nor this
// many.
constexpr double beyond_chance = 5, beyond_a_spike = 20;
constexpr std::size_t gaps_beyond_chance = 4;

double value_at(FamilyLikelihood& likelihood, const Vector& point) {
  Evaluation evaluation;
  likelihood.evaluate(point, evaluation);
  return evaluation.value;
}

bool has_cusp(const Parameterization& parameterization, std::size_t i) {
  return parameterization.family().parameters()[i].role == Role::cusp &&
         !parameterization.coordinates()[i].held;
}

}  // namespace

Multistart::Multistart(Parameterization parameterization, const Sample& sample, bool sorts, int workers)
    : parameterization_(std::move(parameterization)),
      sample_(sample),
      sorts_(sorts),
      coarse_(parameterization_, sample.coarse(), sample.failures(), workers),
      fine_(parameterization_, sample.fine(), sample.failures(), workers),
      exact_(parameterization_, sample.all(), sample.failures(), workers) {
  coarse_.known = &coarse_ends_;
  fine_.known = &ends_;
}

double Multistart::margin() const { return safety * fine_error_; }

bool Multistart::counts(const LocalMaximum& maximum) const { return is_regular(parameterization_, maximum); }

LocalMaximum Multistart::climb(FamilyLikelihood& likelihood, Vector point, double tolerance, int steps) {
  const End end = optimizer_.climb(likelihood, point, tolerance, steps);
  return {std::move(point), optimizer_.evaluation().value, end, optimizer_.evaluation().information,
          optimizer_.was_cut_short()};
}

bool Multistart::is_among(const LocalMaximum& maximum, const std::vector<LocalMaximum>& ends) const {
  return std::any_of(ends.begin(), ends.end(), [&](const LocalMaximum& known) {
    return std::abs(known.value - maximum.value) < same_value && (counts(known) || !counts(maximum));
  });
}

void Multistart::keep(LocalMaximum maximum) {
  if (maximum.end == End::abandoned) return;
  if (sorts_) {
    const Vector values = parameterization_.values(maximum.point);
    Vector sorted = values;
    parameterization_.family().sort(sorted.data());
    if (sorted != values && counts(maximum))
      maximum = climb(fine_, parameterization_.point(sorted), search_tolerance, first_steps);
    if (maximum.end == End::abandoned) return;
  }
  if (!is_among(maximum, ends_)) ends_.push_back(std::move(maximum));
}

LocalMaximum Multistart::climb_from_start(FamilyLikelihood& likelihood, const Vector& start, Start kind,
                                          int steps) {
  LocalMaximum maximum = climb(likelihood, start, search_tolerance, steps);
  if (kind != Start::contained_maximum || maximum.end != End::stalled) return maximum;
  // On an edge the information can be singular, as when the new parameter at first only mimics another.
  FamilyLikelihood on_edge = likelihood;
  on_edge.known = nullptr;
  bool has_edge = false;
  for (std::size_t i = 0; i < start.size(); ++i) {
    if (parameterization_.place(i, start[i]) == Parameterization::Place::edge)
      has_edge = on_edge.coordinates[i].held = true;
  }
  if (!has_edge) return maximum;
  LocalMaximum there = climb(on_edge, start, search_tolerance, steps);
  if (there.end != End::regular || !(there.value > maximum.value - same_value)) return maximum;
  there.end = End::bound;
  return there;
}

// False if the coarse copy is too wrong at the start or the end of the climb, which then counts for nothing.
bool Multistart::climb_coarse_copy(const Vector& start, Start kind, int steps) {
  double best = -infinity;
  for (const LocalMaximum& known : coarse_ends_) best = std::max(best, counts(known) ? known.value : best);
  const auto agree = [&](double coarse, double fine, double max_error) {
    return std::abs(coarse - fine) < max_error + max_relative_error * std::max(best - fine, 0.0);
  };
  if (kind == Start::new_part && !agree(value_at(coarse_, start), value_at(fine_, start), max_error_at_start))
    return false;
  LocalMaximum maximum = climb_from_start(coarse_, start, kind, steps);
  if (maximum.end == End::abandoned || is_among(maximum, coarse_ends_)) return true;
  const double value = value_at(fine_, maximum.point);
  if (!agree(maximum.value, value, max_error_at_end)) return false;
  coarse_ends_.push_back(maximum);
  maximum.value = value;
  // An edge that is a maximum can look stalled to a plain climb, as it could for a contained maximum.
  keep(counts(maximum) ? climb_from_start(fine_, maximum.point, Start::contained_maximum, first_steps)
                       : maximum);
  return true;
}

void Multistart::explore(const Vector& start, Start kind, int steps) {
  if (sample_.is_thinned() && climb_coarse_copy(start, kind, steps)) return;
  keep(climb_from_start(fine_, start, kind, steps));
}

void Multistart::climb_from(Vector values, Start kind) {
  if (sorts_) parameterization_.family().sort(values.data());
  explore(parameterization_.point(values), kind, first_steps);
}

LocalMaximum Multistart::finished(const LocalMaximum& maximum) {
  LocalMaximum done = climb(exact_, maximum.point, search_tolerance, exact_steps);
  if (counts(done)) done = climb(exact_, done.point, final_tolerance, exact_steps);
  if (counts(done))
    confirm(parameterization_, done,
            [&](const Vector& point) { return climb(exact_, point, final_tolerance, exact_steps); });
  if (counts(done) || maximum.end != End::bound) return done;
  FamilyLikelihood on_edge = exact_;
  for (std::size_t i = 0; i < parameterization_.size(); ++i) {
    if (parameterization_.place(i, maximum.point[i]) == Parameterization::Place::edge)
      on_edge.coordinates[i].held = true;
  }
  LocalMaximum there = climb(on_edge, maximum.point, final_tolerance, exact_steps);
  return there.value > done.value - same_value ? there : done;
}

// Where the density is infinite at the cusp, each failure attracts it into a spike, and a gap holds a
// minimum. The middles of such gaps owe nothing to a spike, so a regular maximum that they clearly beat does
// not count.
void Multistart::search_gaps(std::size_t cusp) {
  std::vector<Vector> origins{ends_.front().point};
  if (!maxima_.empty() && maxima_.front().value < ends_.front().value - gain_within_gap)
    origins.push_back(maxima_.front().point);
  const auto best = [&] { return maxima_.empty() ? -infinity : maxima_.front().value; };
  std::vector<LocalMaximum> attracted;
  const auto is_outdone = [&] {
    return (!attracted.empty() && attracted.front().value > best() + beyond_chance) ||
           (attracted.size() >= gaps_beyond_chance && attracted[gaps_beyond_chance - 1].value > best());
  };
  std::size_t climbed = 0, repeats = 0;
  Evaluation evaluation;
  const std::vector<LocalMaximum> middles =
      scan_gaps(parameterization_, exact_, sample_.all(), cusp, origins);
  for (const LocalMaximum& middle : middles) {
    if (climbed == max_gaps_climbed || repeats == max_repeats || middle.value + gain_within_gap < best())
      break;
    if (middle.value + gain_within_gap + beyond_chance < middles.front().value) break;
    exact_.evaluate(middle.point, evaluation);
    // Without exact failures the likelihood is bounded, and a climb may lead to a maximum in another gap.
    if (!(evaluation.information(cusp, cusp) > 0) && sample_.all().seen[Kind::exact].size() > 0) {
      if (middle.end == End::regular) attracted.push_back(middle);
      continue;
    }
    ++climbed;
    LocalMaximum maximum = finished(middle);
    if (!counts(maximum)) continue;
    if (is_among(maximum, maxima_)) {
      ++repeats;
      continue;
    }
    maxima_.push_back(std::move(maximum));
    sort_highest_first(maxima_);
  }
  // A middle that is no maximum even with the cusp held may be on a spike of another kind, so it must gain
  // more.
  const bool is_far_below =
      !maxima_.empty() && !middles.empty() && middles.front().value > best() + beyond_a_spike;
  if (!is_outdone() && !is_far_below) return;
  LocalMaximum spike =
      climb(exact_, (is_far_below ? middles : attracted).front().point, final_tolerance, exact_steps);
  if (counts(spike)) spike = finished(spike);
  if (counts(spike)) {
    maxima_.insert(maxima_.begin(), std::move(spike));
    return;
  }
  outdone_cusp_ = maxima_.empty() ? std::nullopt : std::optional(cusp);
  maxima_.clear();
  if (spike.value > finish_highest().value) highest_ = std::move(spike);
}

// Near the sharpest shapes allowed, the fine copy's points can draw a climb past a maximum and on to the
// limit.
bool Multistart::is_misled(const LocalMaximum& maximum) {
  if (!sample_.is_thinned() || maximum.end != End::bound) return false;
  return std::abs(value_at(exact_, maximum.point) - maximum.value) > max_error_at_start;
}

void Multistart::finish() {
  sort_highest_first(ends_);
  std::vector<LocalMaximum> unfinished;
  for (const LocalMaximum& maximum : ends_) {
    if (maximum.cut_short && unfinished.size() < resumed) unfinished.push_back(maximum);
  }
  for (const LocalMaximum& maximum : unfinished) explore(maximum.point, Start::new_part, more_steps);
  sort_highest_first(ends_);

  for (const LocalMaximum& maximum : ends_) {
    if (!counts(maximum) && !(&maximum == &ends_.front() && is_misled(maximum))) continue;
    if (!maxima_.empty() && maximum.value + margin() < maxima_.front().value) {
      maxima_.push_back(maximum);
    } else if (LocalMaximum exact = finished(maximum); counts(exact)) {
      if (sample_.is_thinned()) fine_error_ = std::max(fine_error_, std::abs(exact.value - maximum.value));
      maxima_.push_back(std::move(exact));
      sort_highest_first(maxima_);
    }
  }
  for (std::size_t i = 0; i < parameterization_.size() && !ends_.empty(); ++i) {
    if (has_cusp(parameterization_, i)) search_gaps(i);
  }
}

double Multistart::highest_seen(double above) {
  if (ends_.empty() || ends_.front().value + margin() < above) return -infinity;
  return sample_.is_thinned() ? value_at(exact_, ends_.front().point) : ends_.front().value;
}

const LocalMaximum& Multistart::finish_highest() {
  if (highest_) return *highest_;
  sort_highest_first(ends_);
  for (std::size_t i = 0; i < ends_.size() && (i == 0 || highest_->end == End::abandoned); ++i) {
    highest_ = climb(exact_, ends_[i].point, final_tolerance, exact_steps);
  }
  return *highest_;
}

}  // namespace pywb::core

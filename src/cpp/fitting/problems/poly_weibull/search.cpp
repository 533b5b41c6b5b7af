// A maximum with J modes is reached from one with J - 1, by adding a mode at each shape of a grid or by
// splitting a mode in two. Lower maxima are parents too, and so are spikes held at the ceiling, which another
// mode can turn regular.
#include "fitting/problems/poly_weibull/search.hpp"

#include <algorithm>

#include "fitting/plain_weibull.hpp"
#include "numerics/scalar.hpp"

namespace pywb::core {
namespace {

using simd::Term;

// As shares of the greatest step. Newton's method squares them in the step that is taken last.
constexpr double search_tolerance = 1e-3, final_tolerance = 1e-8;
// After a step this short, the value is within a small part of what the step gains.
constexpr double value_tolerance = 1e-2;
constexpr int max_steps = 200;
// One mode has no spike to avoid, so its limits only keep the numbers finite.
constexpr double single_range = 1e7;
// New modes start at these multiples of the one-mode shape.
constexpr double first_multiple = 0.15, grid_ratio = 2.2;
constexpr std::size_t max_parents = 3;
// The search's tolerance leaves a value less than this below its maximum.
constexpr double search_error = 1e-4;
// Above this many rows, one mode is first fitted to about `thinned_rows` of each list.
constexpr std::size_t thin_above = 100'000, thinned_rows = 16'384;

// Evenly spaced rows, weighted to stand for the rest. Unlike compression, it does not read every row.
LogTimes thinned(const LogTimes& times) {
  LogTimes result;
  result.reference = times.reference;
  result.failures = times.failures;
  for (Term term : LogTimes::terms) {
    const TermList& list = times[term];
    TermList& kept = result[term];
    const std::size_t rows = std::min(list.size(), thinned_rows);
    const double stride = double(list.size()) / double(thinned_rows);
    for (std::size_t k = 0; k < rows; ++k) {
      const std::size_t i = stride > 1 ? static_cast<std::size_t>((double(k) + 0.5) * stride) : k;
      kept.x.push_back(list.x[i]);
      if (!list.gap.empty()) kept.gap.push_back(list.gap[i]);
      kept.weight.push_back(list.weight_at(i) * std::max(stride, 1.0));
    }
  }
  return result;
}

double guess_shape(const LogTimes& times) {
  double weight = 0, first = 0, second = 0;
  for (Term term : {Term::failure, Term::hazard, Term::window}) {
    const TermList& list = times[term];
    for (std::size_t i = 0; i < list.size(); ++i) {
      const double w = std::max(list.weight_at(i), 0.0);
      const double x = list.gap.empty() ? list.x[i] : list.x[i] - std::min(list.gap[i] / 2, 1.0);
      weight += w;
      first += w * x;
      second += w * x * x;
    }
  }
  return guessed_shape(weight, first, second);
}

void sort_highest_first(std::vector<PolyMaximum>& peaks) {
  if (peaks.size() < 2) return;  // A stable sort would still allocate.
  std::stable_sort(peaks.begin(), peaks.end(),
                   [](const PolyMaximum& a, const PolyMaximum& b) { return a.value > b.value; });
}

PolyMaximum with_mode(PolyMaximum peak, std::size_t slot, double level, double log_shape) {
  peak.slots.push_back(slot);
  peak.point.insert(peak.point.end(), {level, log_shape});
  return peak;
}

}  // namespace

PolySearch::PolySearch(const LogTimes& times, std::vector<ModeSlot> slots, const FitOptions& options)
    : times_(times),
      slots_(std::move(slots)),
      start_(options.start),
      max_shape_(options.max_shape),
      workers_(options.workers),
      objective_(slots_, workers_),
      copies_(times),
      guess_(times.size() > thin_above ? guess_shape(thinned(times)) : guess_shape(times)) {
  slots_.emplace_back();
  single_ = fit_single(slots_.size() == 2 ? 0 : slots_.size() - 1);
  base_ = counts(single_) ? std::exp(single_.log_shape(0)) : std::min(guess_, max_shape_);
  floor_ = base_ / shape_range;
  ceiling_ = ceiling_for(base_);
}

double PolySearch::ceiling_for(double shape) const {
  return max_shape_ < infinity ? max_shape_ : shape * shape_range;
}

void PolySearch::climb(const LogTimes& times, PolyMaximum& peak, double floor, double ceiling,
                       double tolerance) {
  objective_.prepare(times, peak, floor, ceiling);
  peak.end = optimizer_->climb(objective_, peak.point, tolerance, max_steps);
  const Evaluation& evaluation = optimizer_->evaluation();
  peak.value = evaluation.value;
  if (peak.end == End::abandoned) return;
  if (objective_.degenerate(peak.point, evaluation)) peak.end = End::abandoned;
  peak.pivots.resize(peak.modes());
  for (std::size_t j = 0; j < peak.modes(); ++j) peak.pivots[j] = evaluation.notes[2 * j + 1];
  // The floor is no constraint of the user's, so a point on it is never a maximum.
  if (peak.end == End::bound && is_on_floor(peak, floor)) peak.end = End::stalled;
}

bool PolySearch::is_on_floor(const PolyMaximum& peak, double floor) const {
  for (std::size_t j = 0; j < peak.modes(); ++j) {
    if (slots_[peak.slots[j]].free_shape() && peak.log_shape(j) <= std::log(floor)) return true;
  }
  return false;
}

bool PolySearch::counts(const PolyMaximum& peak) const {
  if (peak.end != End::bound) return peak.end == End::regular;
  for (std::size_t j = 0; j < peak.modes(); ++j) {
    if (peak.log_shape(j) == std::log(max_shape_)) return true;
  }
  return false;
}

// Without truncation or a fixed scale, the likelihood of one mode is concave, and one start is enough.
PolyMaximum PolySearch::fit_single(std::size_t slot) {
  const ModeSlot& fixed = slots_[slot];
  const Vector& weights = times_[Term::window].weight;
  const bool concave = std::all_of(weights.begin(), weights.end(), [](double w) { return w > 0; }) &&
                       (weights.empty() || times_[Term::span].size() == 0) && fixed.free_scale();
  const double ceiling = max_shape_ < infinity ? max_shape_ : guess_ * single_range;
  const double floor = std::min(guess_, ceiling) / single_range;
  const auto start_at = [&](const LogTimes& times, double shape) {
    const double at_risk = std::max(exposure(times, shape, workers_), 1e-100);
    return with_mode({}, slot, std::log(times.failures / at_risk), std::log(shape));
  };
  const bool is_thinned = fixed.free_shape() && times_.size() > thin_above;
  const LogTimes few = is_thinned ? thinned(times_) : LogTimes();
  if (concave && is_thinned) {
    // The maximum is unique, so a start that misleads costs only time.
    PolyMaximum peak = start_at(few, std::min(guess_, ceiling));
    climb(few, peak, floor, ceiling, search_tolerance);
    if (peak.end == End::regular) {
      if (slots_.size() > 2 && copies_.first() == Stage::all) {
        // The copies will be needed in any case, and from the fine one a single step ends the climb.
        copies_.compress(ceiling_for(std::exp(peak.log_shape(0))) / 2);
        climb(fine_rows(), peak, floor, ceiling, final_tolerance);
      }
      climb(times_, peak, floor, ceiling, final_tolerance);
      if (peak.end == End::regular) return peak;
    }
  }
  PolyMaximum best;
  Vector met;  // The values, on the few rows, of the maxima that have been found.
  for (double multiple : {1.0, 0.2, 5.0, 0.01}) {
    double shape = fixed.free_shape() ? std::min(guess_ * multiple, ceiling) : fixed.shape;
    if (fixed.free_shape() && !fixed.free_scale()) {
      shape = std::min(shape, 5 * multiple / std::abs(log_ratio(times_.reference, fixed.scale)));
    }
    const double least = std::min(floor, shape / 1e3);
    PolyMaximum peak;
    if (is_thinned && !concave) {
      // Each start first climbs on a few rows, and those that meet there go on to all the rows as one.
      peak = start_at(few, shape);
      climb(few, peak, least, ceiling, final_tolerance);
      const auto is_the_same = [&](double value) { return std::abs(value - peak.value) < search_error; };
      if (peak.end == End::regular && std::any_of(met.begin(), met.end(), is_the_same)) continue;
      if (const double on_few = peak.value; peak.end == End::regular) {
        climb(times_, peak, least, ceiling, final_tolerance);
        if (peak.end == End::regular) met.push_back(on_few);
      }
    }
    if (peak.slots.empty() || peak.end != End::regular) {
      peak = start_at(times_, shape);
      climb(times_, peak, least, ceiling, final_tolerance);
    }
    if (best.slots.empty() ||
        std::pair(counts(peak), peak.value) > std::pair(counts(best), best.value + 1e-9))
      best = std::move(peak);
    if ((concave && counts(best)) || !fixed.free_shape()) break;
  }
  return best;
}

// Between inspections the likelihood levels off as a shape grows, so such a climb ends short of the ceiling:
// it stalls, or it is abandoned because the mode no longer has any pull on the fit.
void PolySearch::keep_runaway(const PolyMaximum& peak) {
  const auto keep_as = [&](Runaway kind) {
    PolyMaximum& highest = runaways_[{kind, peak.modes()}];
    if (peak.value > highest.value) highest = peak;
  };
  if (is_on_floor(peak, floor_)) {
    keep_as(Runaway::shape_falls);
    return;
  }
  if (peak.end == End::bound) keep_as(Runaway::spike);
  for (std::size_t j = 0; j < peak.modes() && times_[Term::window].size() > 0; ++j) {
    if (slots_[peak.slots[j]].free_shape() && peak.log_shape(j) > std::log(steep_multiple * base_))
      keep_as(Runaway::shape_grows);
  }
}

void PolySearch::try_start(PolyMaximum start) {
  check_interrupt();
  objective_.known = &found_;
  start.stage = copies_.first();
  climb(sample(), start, floor_, ceiling_, search_tolerance);
  objective_.known = nullptr;
  if (!counts(start)) keep_runaway(start);
  if (start.end == End::abandoned) return;
  const bool seen = std::any_of(found_.begin(), found_.end(), [&](const PolyMaximum& peak) {
    return peak.end == start.end && std::abs(peak.value - start.value) < 1e-6;
  });
  if (!seen) found_.push_back(std::move(start));
}

// A new mode starts with a fair share of the failures if it is flat, and with a few if it is steep.
void PolySearch::start_new_mode(const PolyMaximum& parent, std::size_t slot) {
  const auto start_at = [&](double shape, double log_exposure, double share) {
    const double failures = times_.failures;
    const double taken =
        std::min(std::max(share * failures * std::min(1.0, base_ / shape), 1.5), failures / 2);
    PolyMaximum start = with_mode(parent, slot, std::log(taken) - log_exposure, std::log(shape));
    for (std::size_t j = 0; j < parent.modes(); ++j) start.point[2 * j] += std::log1p(-taken / failures);
    try_start(std::move(start));
  };
  const double shape = slots_[slot].shape;
  if (slots_[slot].free_shape()) {
    for (std::size_t g = 0; g < grid_.size(); ++g) start_at(grid_[g], log_exposures_[g], 0.1);
  } else {
    for (double share : {0.02, 0.15, 0.5})
      start_at(shape, std::log(exposure(sample(), shape, workers_)), share);
  }
}

void PolySearch::split_modes(const PolyMaximum& parent, std::size_t slot) {
  constexpr double apart = 0.5;  // In log shape, each way.
  for (std::size_t j = 0; j < parent.modes(); ++j) {
    if (!slots_[slot].is_free() || !slots_[parent.slots[j]].is_free()) continue;
    const auto level_for = [&](double turn) {
      return parent.level(j) - ln2 - std::expm1(turn) * std::exp(parent.log_shape(j)) * parent.pivots[j];
    };
    const double rise = std::min(apart, std::log(ceiling_) - parent.log_shape(j));
    PolyMaximum start = with_mode(parent, slot, level_for(rise), parent.log_shape(j) + rise);
    start.point[2 * j] = level_for(-apart);
    start.point[2 * j + 1] -= apart;
    try_start(std::move(start));
  }
}

// The slots that the parent does not fill. Free ones are all alike, so one stands for them.
std::vector<std::size_t> PolySearch::open_slots(const PolyMaximum& parent) const {
  std::vector<std::size_t> open;
  bool has_free = false;
  for (std::size_t slot = 0; slot + 1 < slots_.size(); ++slot) {
    if (std::count(parent.slots.begin(), parent.slots.end(), slot) || (has_free && slots_[slot].is_free()))
      continue;
    has_free = has_free || slots_[slot].is_free();
    open.push_back(slot);
  }
  return open;
}

// The best few maxima and the best other end. With fixed modes every choice of slots needs a parent, so all
// are kept.
std::vector<PolyMaximum> PolySearch::choose_parents() const {
  const bool plain =
      std::all_of(slots_.begin(), slots_.end(), [](const ModeSlot& slot) { return slot.is_free(); });
  const std::size_t room = plain ? 1 : 4;
  std::vector<PolyMaximum> parents;
  std::size_t maxima = 0, others = 0;
  for (const PolyMaximum& peak : found_) {
    if (peak.end == End::abandoned) continue;
    if (counts(peak) ? ++maxima <= room * max_parents : ++others <= room) parents.push_back(peak);
  }
  return parents;
}

// Takes a peak to the next copy, or to full precision if it is on all the rows already.
void PolySearch::advance(PolyMaximum& peak, bool for_value_only) {
  const Stage stage = peak.stage;
  // Between two nearly equal modes runs a narrow ridge, on which the search's tolerance sees false maxima.
  // They take hundreds of steps to unmask, which is done where steps are cheap.
  if (stage == Stage::coarse && counts(peak)) {
    climb(copies_[stage], peak, floor_, ceiling_, final_tolerance);
    if (!counts(peak)) return;
  }
  const double before = peak.value;
  peak.stage = copies_.after(stage);
  climb(copies_[peak.stage], peak, floor_, ceiling_, for_value_only ? value_tolerance : final_tolerance);
  if (counts(peak))
    copies_.record_error(stage, {peak.value - before, peak.value - optimizer_->start_value()});
}

// Finishes every maximum that could be the highest one left, unless it is clearly not `above`.
void PolySearch::finish_highest(double above) {
  const auto upper_bound = [&](const PolyMaximum& peak) {
    return peak.value + copies_.margin(peak.stage) + search_error;
  };
  while (!pending_.empty()) {
    const auto next = std::max_element(
        pending_.begin(), pending_.end(),
        [&](const PolyMaximum& a, const PolyMaximum& b) { return upper_bound(a) < upper_bound(b); });
    if (upper_bound(*next) < std::max(above, finished_.empty() ? -infinity : finished_.front().value)) return;
    const bool for_value_only = next->stage == Stage::fine && upper_bound(*next) < useful_;
    if (for_value_only && !finished_.empty()) return;
    advance(*next, for_value_only);
    if (counts(*next) && next->stage != Stage::all) continue;
    if (counts(*next)) finished_.push_back(std::move(*next));
    pending_.erase(next);
    sort_highest_first(finished_);
  }
}

std::optional<PolyMaximum> PolySearch::next_maximum(double above) {
  finish_highest(above);
  if (finished_.empty()) return std::nullopt;
  PolyMaximum highest = std::move(finished_.front());
  finished_.erase(finished_.begin());
  return highest;
}

std::vector<PolyMaximum> PolySearch::rough_maxima() const {
  std::vector<PolyMaximum> maxima = finished_;
  maxima.insert(maxima.end(), pending_.begin(), pending_.end());
  return maxima;
}

std::optional<PolyMaximum> PolySearch::highest_runaway(Runaway kind, std::size_t modes, double above) {
  const auto found = runaways_.find({kind, modes});
  if (found == runaways_.end()) return std::nullopt;
  PolyMaximum peak = found->second;
  Evaluation evaluation;
  while (peak.stage != Stage::all) {
    // The margin is that of the latest copies, and an end on the coarse one may come from a coarser copy.
    const bool is_margin_known = peak.stage == Stage::fine || !copies_.were_refined();
    if (is_margin_known && peak.value + copies_.margin(peak.stage) < above) return std::nullopt;
    peak.stage = copies_.after(peak.stage);
    objective_.prepare(copies_[peak.stage], peak, floor_, ceiling_);
    objective_.evaluate(peak.point, evaluation);
    peak.value = evaluation.value;
  }
  return peak;
}

void PolySearch::prepare_for_several_modes() {
  if (copies_.first() == Stage::all) copies_.compress(ceiling_ / 2);
  // The one-mode fit gives a first measure of the copies' errors, before any search relies on them.
  do {
    for (Stage stage = copies_.first(); stage != Stage::all && counts(single_);
         stage = copies_.after(stage)) {
      PolyMaximum peak = single_;
      climb(copies_[stage], peak, floor_, ceiling_, search_tolerance);
      copies_.record_error(stage, {single_.value - peak.value, peak.value - optimizer_->start_value()});
    }
  } while (copies_.refine());
  // A subnormal number can be its own multiple, and the grid would never end.
  for (double shape = std::max(base_ * first_multiple, smallest_normal);
       grid_.empty() || grid_.back() < ceiling_; shape *= grid_ratio) {
    // A user's ceiling can be far above the usual one, and then only the ceiling itself is tried beyond that.
    grid_.push_back(shape < std::min(ceiling_, base_ * shape_range) / 1.3 ? shape : ceiling_);
    log_exposures_.push_back(std::log(exposure(sample(), grid_.back(), workers_)));
  }
}

void PolySearch::search_from_parents() {
  found_.clear();
  for (Runaway kind : {Runaway::shape_falls, Runaway::shape_grows, Runaway::spike})
    runaways_.erase({kind, modes_});
  for (const PolyMaximum& parent : parents_) {
    for (std::size_t slot : open_slots(parent)) {
      split_modes(parent, slot);
      start_new_mode(parent, slot);
    }
  }
  if (start_.size() == 2 * modes_) {
    PolyMaximum given;
    for (std::size_t j = 0; j < modes_; ++j) {
      given = with_mode(given, j, start_[j] * log_ratio(times_.reference, start_[modes_ + j]),
                        std::log(start_[j]));
    }
    try_start(std::move(given));
  }
}

void PolySearch::add_mode(double useful) {
  useful_ = useful;
  if (++modes_ == 2) prepare_for_several_modes();
  parents_ = choose_parents();
  do {
    if (modes_ == 1) {
      for (std::size_t slot : open_slots({})) {
        found_.push_back(slots_.size() == 2 || slots_[slot].is_free() ? single_ : fit_single(slot));
        found_.back().slots.assign(1, slot);
      }
    } else {
      search_from_parents();
    }
    sort_highest_first(found_);
    finished_.clear();
    pending_.clear();
    for (const PolyMaximum& peak : found_) {
      if (counts(peak)) (modes_ == 1 ? finished_ : pending_).push_back(peak);
    }
    finish_highest(-infinity);
  } while (copies_.refine());
}

}  // namespace pywb::core

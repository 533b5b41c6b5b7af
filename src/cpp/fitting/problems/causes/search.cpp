// Maxima differ in which cause takes which of the shared failures. So from each good end, one mode at a time
// is restarted at each shape of a grid, and modes that share failures change places.
#include "fitting/problems/causes/search.hpp"

#include <algorithm>

#include "data/compression.hpp"
#include "numerics/scalar.hpp"

namespace pywb::core {
namespace {

// As shares of the greatest step. Newton's method squares them in the step that is taken last.
constexpr double search_tolerance = 1e-4, final_tolerance = 1e-8;
constexpr int max_steps = 200;
// Modes restart at these multiples of the typical shape.
constexpr double first_multiple = 0.15, grid_ratio = 2.2;
// The best few maxima are parents, and so is the best other end, until this many have been.
constexpr std::size_t best_parents = 3, max_parents = 8;
// Every pair among 8 modes. With more, the pairs with the fewest failures of their own.
constexpr std::size_t max_exchanges = 28;
// With more causes than this, only those with the fewest failures of their own restart, and any with none,
// and only from the first few parents.
constexpr std::size_t max_restarted = 8, max_parents_of_many = 2;
// A cause with this many failures of its own, and no more that it shares, cannot be drawn elsewhere.
constexpr double anchoring_failures = 30;
// The highest maximum is the estimate, and the next may be worth a note.
constexpr std::size_t maxima_wanted = 2;
// A steep mode starts with this many of the shared failures.
constexpr double few_failures = 1.5;
// Lowers the log H of a faded mode to where it adds nothing.
constexpr double fade_step = 60;
// The search's tolerance leaves a value less than this below its maximum.
constexpr double search_error = 1e-4;
// A start needs only a rough exposure.
constexpr int start_bits = 2;
constexpr double same_value = 1e-6, least_exposure = 1e-100;

bool is_anchored(const CauseSlot& slot) {
  return slot.own >= anchoring_failures && slot.own >= slot.shared && slot.free_scale();
}

}  // namespace

CauseSearch::CauseSearch(const LogTimes& times, const CauseTerms& terms, Causes part,
                         std::vector<CauseSlot> slots, double typical, const FitOptions& options)
    : times_(times),
      terms_(terms),
      slots_(std::move(slots)),
      typical_(typical),
      options_(options),
      objective_(part, slots_, options.workers),
      copies_(terms) {}

bool CauseSearch::is_maximum(const CauseMaximum& peak) const {
  if (peak.end != End::bound) return peak.end == End::regular;
  for (std::size_t j = 0; j < slots_.size(); ++j) {
    if (!slots_[j].free_shape() || peak.faded & only(j)) continue;
    const double log_shape = peak.point[2 * j + 1];
    if (log_shape <= std::log(slots_[j].floor)) return false;
    if (log_shape >= std::log(slots_[j].ceiling) && slots_[j].ceiling != options_.max_shape) return false;
  }
  return true;
}

void CauseSearch::climb(const CauseTerms& terms, CauseMaximum& peak, double tolerance) {
  const Evaluation& evaluation = optimizer_.evaluation();
  for (;;) {
    objective_.prepare(terms, peak);
    peak.end = optimizer_.climb(objective_, peak.point, tolerance, max_steps);
    const Causes fading = evaluation.value > -infinity ? objective_.fading(evaluation) : 0;
    if (!fading) break;
    peak.faded |= fading;
    for (std::size_t j : members(fading)) peak.point[2 * j] -= fade_step;
  }
  peak.value = evaluation.value;
  peak.pivots.resize(slots_.size());
  for (std::size_t j = 0; j < slots_.size(); ++j) peak.pivots[j] = evaluation.notes[2 * j + 1];
}

void CauseSearch::try_start(CauseMaximum start) {
  check_interrupt();
  objective_.known = &found_;
  climb(sample(), start, slots_.size() == 1 ? final_tolerance : search_tolerance);
  objective_.known = nullptr;
  const bool seen = std::any_of(found_.begin(), found_.end(), [&](const CauseMaximum& peak) {
    return peak.end == start.end && std::abs(peak.value - start.value) < same_value;
  });
  if (start.end != End::abandoned && !seen) found_.push_back(std::move(start));
}

// Gives mode j this shape, if it is free, and the level at which it would cause about so many failures.
void CauseSearch::place(CauseMaximum& start, std::size_t j, double shape, double failures) {
  const CauseSlot& slot = slots_[j];
  shape = slot.free_shape() ? std::clamp(shape, slot.floor, slot.ceiling) : slot.shape;
  const double at_risk = exposure(compressed_times_ ? *compressed_times_ : times_, shape, options_.workers);
  start.point[2 * j] = std::log(failures / std::max(at_risk, least_exposure));
  start.point[2 * j + 1] = std::log(shape);
  start.faded &= ~only(j);
}

CauseMaximum CauseSearch::even_start(double multiple) {
  CauseMaximum start;
  start.point.resize(2 * slots_.size());
  for (std::size_t j = 0; j < slots_.size(); ++j) {
    const CauseSlot& slot = slots_[j];
    // A fixed scale far from the data leaves H in range only for a small shape.
    const double steepest =
        slot.free_scale() ? infinity : 5 / std::abs(log_ratio(times_.reference, slot.scale));
    place(start, j, multiple * std::min(typical_, steepest), slot.own + slot.shared / double(slots_.size()));
  }
  return start;
}

void CauseSearch::move_each_mode(const CauseMaximum& parent) {
  for (std::size_t j = 0; j < slots_.size(); ++j) {
    const CauseSlot& slot = slots_[j];
    const auto weaker = std::count_if(slots_.begin(), slots_.end(), [&](const CauseSlot& other) {
      return other.shared > 0 && std::pair(other.own, other.cause) < std::pair(slot.own, slot.cause);
    });
    if (slot.own > 0 && static_cast<std::size_t>(weaker) >= max_restarted) continue;
    if (is_anchored(slot) || (slot.shared == 0 && slot.free_scale() && is_maximum(parent))) continue;
    const auto start_at = [&](double shape, double taken) {
      CauseMaximum start = parent;
      place(start, j, shape, slot.own + taken);
      try_start(std::move(start));
    };
    // Beyond this, its own early failures cost more than all that it could take would gain.
    const double plausible = (slot.own + slot.shared) * (2 + std::log1p(times_.failures)) / slot.depth;
    const double last = std::min(slot.ceiling, typical_ * shape_range);
    for (double shape = std::max(typical_ * first_multiple, smallest_normal);; shape *= grid_ratio) {
      const bool is_last = shape >= last || !slot.free_shape();
      // The ceiling itself is tried, since a user's may be far above the grid.
      if (is_last) shape = slot.depth > 0 ? last : slot.ceiling;
      start_at(shape, std::min(few_failures, slot.shared / 2));
      if (slot.shared > 2 * few_failures && slot.free_scale() && slot.own < anchoring_failures)
        start_at(shape, slot.shared / 2);
      if (is_last || shape > plausible) break;
    }
  }
}

void CauseSearch::exchange_modes(const CauseMaximum& parent) {
  std::vector<std::pair<std::size_t, std::size_t>> pairs;
  for (std::size_t j = 0; j < slots_.size(); ++j) {
    for (std::size_t k = 0; k < j; ++k) {
      const Causes both = only(slots_[j].cause) | only(slots_[k].cause);
      const auto has_both = [&](Causes set) { return (set & both) == both; };
      if (!(is_anchored(slots_[j]) && is_anchored(slots_[k])) &&
          std::any_of(terms_.sets.begin(), terms_.sets.end(), has_both))
        pairs.emplace_back(j, k);
    }
  }
  const auto own = [&](const auto& pair) { return slots_[pair.first].own + slots_[pair.second].own; };
  std::stable_sort(pairs.begin(), pairs.end(), [&](const auto& a, const auto& b) { return own(a) < own(b); });
  pairs.resize(std::min(pairs.size(), max_exchanges));
  for (const auto& [j, k] : pairs) {
    CauseMaximum start = parent;
    for (const auto& [to, from] : {std::pair(j, k), std::pair(k, j)}) {
      std::copy_n(&parent.point[2 * from], 2, &start.point[2 * to]);
      start.faded &= ~only(to);
      if (parent.faded & only(from) || !slots_[to].free_shape())
        place(start, to, typical_, slots_[to].own + std::min(few_failures, slots_[to].shared / 2));
    }
    try_start(std::move(start));
  }
}

void CauseSearch::sort_found() {
  std::stable_sort(found_.begin(), found_.end(), [&](const CauseMaximum& a, const CauseMaximum& b) {
    return std::pair(is_maximum(a), a.value) > std::pair(is_maximum(b), b.value);
  });
}

void CauseSearch::explore() {
  for (Vector used; used.size() < (slots_.size() > max_restarted ? max_parents_of_many : max_parents);) {
    sort_found();
    std::size_t maxima = 0, others = 0;
    const auto next = std::find_if(found_.begin(), found_.end(), [&](const CauseMaximum& peak) {
      return (is_maximum(peak) ? ++maxima <= best_parents : ++others == 1) &&
             !std::count(used.begin(), used.end(), peak.value);
    });
    if (next == found_.end()) return;
    const CauseMaximum parent = *next;
    used.push_back(parent.value);
    move_each_mode(parent);
    exchange_modes(parent);
  }
}

void CauseSearch::search_copy() {
  const bool alone = slots_.size() == 1;
  found_.clear();
  // One cause's likelihood is concave, unless its scale is fixed or truncation bends it.
  const bool bent =
      terms_.has_cutoffs || (times_[simd::Term::window].size() > 0 && times_[simd::Term::span].size() > 0);
  const bool concave = alone && !bent && slots_[0].free_scale();
  for (double multiple : {1.0, 0.2, 5.0, 0.01}) {
    try_start(even_start(multiple));
    sort_found();
    if (!found_.empty() && is_maximum(found_[0]) && (concave || (!alone && !bent))) break;
  }
  if (const Vector& given = options_.start;
      !given.empty() && !(concave && !found_.empty() && is_maximum(found_[0]))) {
    CauseMaximum start;
    for (const CauseSlot& slot : slots_) {
      const double shape = slot.free_shape() ? std::min(given[slot.cause], slot.ceiling) : slot.shape;
      const double scale = given[given.size() / 2 + slot.cause];
      start.point.insert(start.point.end(), {shape * log_ratio(times_.reference, scale), std::log(shape)});
    }
    try_start(std::move(start));
  }
  if (!alone) explore();
  if (found_.empty()) found_.push_back(even_start(1));
  sort_found();
}

// Climbs on all the rows each maximum that could be among those wanted. Until one is found, other ends are
// climbed too, because a climb that failed on a copy may still succeed there.
std::vector<CauseMaximum> CauseSearch::finish_highest() {
  std::vector<CauseMaximum> finished;
  Vector maxima;  // The values of those that are, highest first.
  for (CauseMaximum& peak : found_) {
    if (!is_maximum(peak) && !finished.empty()) break;
    const double bound = peak.value + copies_.margin(copies_.first()) + search_error;
    if (maxima.size() >= maxima_wanted && bound < maxima[maxima_wanted - 1]) break;
    Stage stage = copies_.first();
    do {
      const double before = peak.value;
      const Stage next = copies_.after(stage);
      objective_.known = &finished;
      climb(copies_[next], peak, final_tolerance);
      objective_.known = nullptr;
      if (is_maximum(peak))
        copies_.record_error(stage, {peak.value - before, peak.value - optimizer_.start_value()});
      stage = next;
    } while (stage != Stage::all && (peak.end != End::abandoned || finished.empty()));
    if (peak.end == End::abandoned && !finished.empty()) continue;
    if (is_maximum(peak)) maxima.push_back(peak.value);
    std::sort(maxima.rbegin(), maxima.rend());
    finished.push_back(std::move(peak));
  }
  return finished;
}

std::vector<CauseMaximum> CauseSearch::run() {
  if (slots_.size() == 1) {
    search_copy();  // With no copy made, this climbs to full precision on all the rows.
    return found_;
  }
  const double steepest = typical_ * shape_range / 2;
  copies_.compress(steepest);
  if (copies_.first() != Stage::all) compressed_times_ = compressed(times_, steepest, start_bits);
  do {
    search_copy();
    found_ = finish_highest();
  } while (copies_.refine());
  sort_found();
  return found_;
}

}  // namespace pywb::core

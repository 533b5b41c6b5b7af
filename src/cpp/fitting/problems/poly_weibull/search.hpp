// The global search for the regular maxima of the poly-Weibull likelihood, one number of modes after another.
//
//   PolySearch search(times, std::vector<ModeSlot>(2), options);
//   search.add_mode();
//   search.add_mode();
//   const std::optional<PolyMaximum> best = search.next_maximum();  // The highest with two modes.
#pragma once

#include <map>

#include "data/compression.hpp"
#include "fitting/options.hpp"
#include "fitting/problems/poly_weibull/objective.hpp"
#include "numerics/recycled.hpp"

namespace pywb::core {

// A climb that stalls with a shape above this multiple of the one-mode shape was running away.
constexpr double steep_multiple = 10;

class PolySearch {
 public:
  PolySearch(const LogTimes& times, std::vector<ModeSlot> slots, const FitOptions& options);

  // Searches with one more mode than last time. A maximum that is clearly not above `useful` is wanted only
  // for its value, which one pass over all the rows gives.
  void add_mode(double useful = -infinity);

  // All the rows, or the fine copy if there is one.
  const LogTimes& fine_rows() const { return copies_[copies_.after(Stage::coarse)]; }

  // The highest maximum of that search that has not been returned yet, climbed to full precision on all the
  // rows. With `max_shape`, those on that bound count too. It may leave out maxima that are not `above`.
  std::optional<PolyMaximum> next_maximum(double above = -infinity);

  // The maxima of that search, highest first. They may be those of a compressed copy, so they are only
  // starts.
  std::vector<PolyMaximum> rough_maxima() const;

  // The free one-mode fit. Its end is not `regular` if there is none.
  const PolyMaximum& single() const { return single_; }
  double guessed_shape() const { return guess_; }
  double typical_shape() const { return base_; }  // That of the one-mode fit, or else the guess.

  // The ways in which a climb can keep rising without reaching a maximum.
  enum class Runaway {
    shape_falls,  // To the floor.
    shape_grows,  // To the ceiling, or until the likelihood is level.
    spike,        // Of those, the ones that still rise at the ceiling.
  };

  // The highest end of that kind with so many modes, valued on all the rows. There may be none if it would
  // not be `above`.
  std::optional<PolyMaximum> highest_runaway(Runaway kind, std::size_t modes, double above);

 private:
  PolyMaximum fit_single(std::size_t slot);
  void climb(const LogTimes& times, PolyMaximum& peak, double floor, double ceiling, double tolerance);
  double ceiling_for(double shape) const;  // Of all shapes, where one mode alone has this one.
  void prepare_for_several_modes();
  void search_from_parents();
  void try_start(PolyMaximum start);
  void start_new_mode(const PolyMaximum& parent, std::size_t slot);
  void split_modes(const PolyMaximum& parent, std::size_t slot);
  void advance(PolyMaximum& peak, bool for_value_only);
  void finish_highest(double above);
  void keep_runaway(const PolyMaximum& peak);
  const LogTimes& sample() const { return copies_[copies_.first()]; }
  bool is_on_floor(const PolyMaximum& peak, double floor) const;
  bool counts(const PolyMaximum& peak) const;
  std::vector<std::size_t> open_slots(const PolyMaximum& parent) const;
  std::vector<PolyMaximum> choose_parents() const;

  const LogTimes& times_;
  std::vector<ModeSlot> slots_;  // The user's, and a free one at the end.
  const Vector& start_;
  double max_shape_;
  int workers_;
  PolyObjective objective_;
  Recycled<TrustRegionNewton> optimizer_;

  CompressedCopies<LogTimes> copies_;
  PolyMaximum single_;
  std::map<std::pair<Runaway, std::size_t>, PolyMaximum> runaways_;  // By kind and number of modes.
  double guess_, base_ = 1, floor_ = 0, ceiling_ = infinity, useful_ = -infinity;
  Vector grid_, log_exposures_;
  std::size_t modes_ = 0;
  std::vector<PolyMaximum> found_,
      parents_;  // The ends of the climbs with this number of modes, and the last.
  // The maxima not yet returned: those of full precision on all the rows, and the rest.
  std::vector<PolyMaximum> finished_, pending_;
};

}  // namespace pywb::core

// The global search for the regular maxima of the poly-Weibull likelihood, one number of modes after another.
#pragma once

#include "fitting/options.hpp"
#include "fitting/poly_weibull/surface.hpp"
#include "numerics/recycled.hpp"

namespace pywb::core {

class PolySearch {
 public:
  PolySearch(const LogTimes& times, std::vector<ModeSlot> slots, const FitOptions& options);

  // The maxima with one more mode than last time, highest first. With `max_shape`, those on that bound count
  // too. The first few are climbed to full precision on all the data; `finish` does that for any other.
  std::vector<Peak> next_maxima();
  bool finish(Peak& peak);

  // The free one-mode fit. Its end is not `regular` if there is none.
  const Peak& single() const { return single_; }
  double guessed_shape() const { return guess_; }
  double ceiling() const { return ceiling_; }

  // The highest value so far of a climb that ran into the ceiling.
  double highest_spike() const { return highest_spike_; }

  // The data that the search uses: a compressed copy if they are large.
  const LogTimes& sample() const { return compressed_ ? *compressed_ : times_; }

 private:
  Peak fit_single(std::size_t slot);
  void climb(const LogTimes& times, Peak& peak, double floor, double ceiling, double tolerance);
  void try_start(Peak start);
  void add_mode(const Peak& parent, std::size_t slot);
  void split_modes(const Peak& parent, std::size_t slot);
  bool counts(const Peak& peak) const;
  std::vector<std::size_t> open_slots(const Peak& parent) const;
  std::vector<Peak> choose_parents() const;

  const LogTimes& times_;
  std::vector<ModeSlot> slots_;  // The user's, and a free one at the end.
  const Vector& start_;
  double max_shape_;
  int workers_;
  PolySurface surface_;
  Recycled<Climber> climber_;

  std::optional<LogTimes> compressed_;
  Peak single_;
  double guess_, base_ = 1, floor_ = 0, ceiling_ = infinity, highest_spike_ = -infinity;
  Vector grid_, log_exposures_;
  std::size_t modes_ = 0;
  std::vector<Peak> found_, parents_;
};

}  // namespace pywb::core

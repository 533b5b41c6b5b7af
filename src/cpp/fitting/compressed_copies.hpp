// The copies of a large sample on which a search climbs, and how wrong each has been seen to be.
//
// A search climbs from all its starts on the coarse copy. It then takes each promising maximum to the fine
// copy, if there is one, and at last to all the rows:
//
//   for (Stage stage = copies.first(); stage != Stage::all; stage = copies.after(stage)) {
//     const double on_copy = peak.value;
//     climb(copies[copies.after(stage)], peak);
//     copies.record_error(stage, {peak.value - on_copy, peak.value - value_at_start_of_climb});
//   }
//
// Only values on all the rows may be compared with each other, shown or returned.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>

#include "numerics/constants.hpp"

namespace pywb::core {

enum class Stage { coarse, fine, all };

// How a maximum of one copy differs from the same maximum at the next stage.
struct CopyError {
  // In value. Nearly all of it is the same at every point, so it only leaves the order of maxima in doubt.
  double offset = 0;
  // The log-likelihood that is lost by taking one's place for the other's. A mode that gains no more than
  // this could be hidden or invented.
  double shortfall = 0;
};

// `Rows` has size(), and there is a function compressed(rows, steepest, bits), as in data/compression.hpp.
template <class Rows>
class CompressedCopies {
 public:
  // Keeps a reference to the rows, which must outlive it. There are no copies until `compress` is called.
  explicit CompressedCopies(const Rows& all) : all_(all) {}

  void compress(double steepest) {
    steepest_ = steepest;
    if (all_.size() > compress_above) rebuild();
  }

  Stage first() const { return coarse_ ? Stage::coarse : Stage::all; }
  Stage after(Stage stage) const { return stage == Stage::coarse && fine_ ? Stage::fine : Stage::all; }
  const Rows& operator[](Stage stage) const {
    return stage == Stage::coarse ? *coarse_ : stage == Stage::fine ? *fine_ : all_;
  }

  void record_error(Stage stage, const CopyError& seen) {
    if (stage == Stage::all || !std::isfinite(seen.offset + seen.shortfall)) return;
    CopyError& greatest = stage == Stage::coarse ? coarse_error_ : fine_error_;
    greatest.offset = std::max(greatest.offset, std::abs(seen.offset));
    greatest.shortfall = std::max(greatest.shortfall, seen.shortfall);
  }

  // How far a maximum on all the rows may lie above its value at this stage.
  double margin(Stage stage) const {
    if (stage == Stage::all) return 0;
    return safety * (fine_error_.offset + (stage == Stage::coarse ? coarse_error_.offset : 0));
  }

  // Makes finer copies if the coarse one has proved too wrong to search on. The search must then be repeated.
  bool refine() {
    const double shortfall = coarse_error_.shortfall + fine_error_.shortfall;
    if (!coarse_ || shortfall <= max_shortfall) return false;
    // It goes as the square of the error in each row, so each bit divides it by about 2^8.
    const int further_bits = static_cast<int>(std::ceil(std::log2(shortfall / max_shortfall) / 8));
    bits_ += std::clamp(further_bits, 1, fine_bits);
    rebuild();
    return true;
  }

  bool were_refined() const { return bits_ > first_bits; }

 private:
  static constexpr int first_bits = 3;
  static constexpr std::size_t compress_above = 800;
  // Above this many rows, a climb on a fine copy saves more than it costs.
  static constexpr std::size_t fine_above = 40'000;
  // The fine copy has this many more bits than the coarse one, and so some 1/4000 of its error.
  static constexpr int fine_bits = 3;
  // With more bits than this, the bins could take more memory than the rows.
  static constexpr int max_bits = 12;
  // Small beside the gain of 3.5 that a further mode needs.
  static constexpr double max_shortfall = 0.05;
  // Errors are measured at a few points only, and elsewhere they may be larger.
  static constexpr double safety = 10;

  void rebuild() {
    coarse_.reset();
    fine_.reset();
    coarse_error_ = fine_error_ = {};
    if (bits_ > max_bits) return;
    if (all_.size() > fine_above && bits_ + fine_bits <= max_bits)
      fine_ = compressed(all_, steepest_, bits_ + fine_bits);
    // Each coarse bin is made of whole fine ones, so the rows are read only once.
    coarse_ = compressed(fine_ ? *fine_ : all_, steepest_, bits_);
    if (fine_ && 2 * fine_->size() > all_.size()) fine_.reset();
    if (coarse_->size() >= all_.size()) coarse_.reset();
  }

  const Rows& all_;
  std::optional<Rows> coarse_, fine_;
  double steepest_ = infinity;
  CopyError coarse_error_, fine_error_;  // The greatest seen.
  int bits_ = first_bits;
};

}  // namespace pywb::core

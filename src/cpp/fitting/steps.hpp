// The ages at which the stresses of a step-stress test change.
#pragma once

#include "numerics/matrix.hpp"

namespace pywb::core {

// Each row's formula grows with the steps of its profile.
constexpr std::size_t most_profile_steps = 256;

// One profile for all the units, or several. The steps of all the profiles are numbered in one run.
class Steps {
 public:
  Steps() = default;
  // `starts` has the profiles end to end, and each starts at 0 and rises. `of_row` has the number of each
  // row's profile, or is empty if there is only one. Throws DataError or std::invalid_argument.
  Steps(Vector starts, Vector of_row);

  bool empty() const { return starts_.empty(); }
  std::size_t size() const { return starts_.size(); }
  const Vector& starts() const { return starts_; }
  const Vector& of_row() const { return of_row_; }

  std::size_t profiles() const { return firsts_.empty() ? 1 : firsts_.size(); }
  std::size_t profile(std::size_t row) const { return of_row_.empty() ? 0 : std::size_t(of_row_[row]); }
  // A profile has the steps from `first` to before `end`.
  std::size_t first(std::size_t profile) const { return firsts_.empty() ? 0 : firsts_[profile]; }
  std::size_t end(std::size_t profile) const {
    return profile + 1 < profiles() ? firsts_[profile + 1] : size();
  }

  // The same for a sample whose rows come from these.
  Steps at_rows(const std::vector<std::size_t>& rows) const;

  bool operator!=(const Steps& other) const { return starts_ != other.starts_ || of_row_ != other.of_row_; }

 private:
  Vector starts_, of_row_;
  std::vector<std::size_t> firsts_;
};

}  // namespace pywb::core

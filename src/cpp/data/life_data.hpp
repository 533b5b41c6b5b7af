// Validated lifetimes. Every row is an interval: the unit failed in (lower, upper].
//
//   // A failure at 120 hours, a suspension at 300, and a failure between inspections at 50 and 100.
//   const double lower[] = {120, 300, 50}, upper[] = {120, infinity, 100};
//   LifeData data = LifeData::from_intervals(lower, upper, 3);  // data.failures() is 2.
#pragma once

#include <cstdint>
#include <memory>

#include "data/plain_rows.hpp"
#include "numerics/constants.hpp"
#include "numerics/lazy.hpp"
#include "numerics/matrix.hpp"

namespace pywb::core {

struct CauseLabels;
struct LogTimes;

struct Row {
  double lower, upper;  // Equal for an exact failure; `upper` is infinite for a survivor.
  double count;
  double entry, cutoff;  // The unit could be seen only if it failed in (entry, cutoff].

  bool exact() const { return lower == upper; }
  bool failed() const { return upper < infinity; }
};

// Optional columns. Null is a count of 1, and no truncation.
struct ExtraColumns {
  const double* count = nullptr;
  const double* entry = nullptr;
  const double* cutoff = nullptr;
};

// Immutable, and safe to share between threads. The factories copy their input, and throw DataError.
class LifeData {
 public:
  // A null `failed` means that all failed.
  static LifeData from_times(const double* time, const std::uint8_t* failed, std::size_t rows,
                             const ExtraColumns& extra = {});
  static LifeData from_intervals(const double* lower, const double* upper, std::size_t rows,
                                 const ExtraColumns& extra = {});

  std::size_t size() const { return lower_.size(); }
  Row operator[](std::size_t i) const {
    return {lower_[i], upper(i), count_.empty() ? 1 : count_[i], entry_.empty() ? -infinity : entry_[i],
            cutoff_.empty() ? infinity : cutoff_[i]};
  }
  double units() const { return units_; }
  double failures() const { return failures_; }
  double greatest_age() const;  // That any unit was seen to reach. It is found on first use.
  bool has_counts() const { return !count_.empty(); }

  // Nothing if there is an interval or a cutoff.
  std::optional<PlainRows> plain_rows() const {
    return cutoff_.empty() ? rows_without_cutoffs() : std::nullopt;
  }
  // The same whatever the cutoffs, which are empty if no row has one.
  const Vector& cutoffs() const { return cutoff_; }
  std::optional<PlainRows> rows_without_cutoffs() const {
    if (failed_.empty()) return {};
    return PlainRows{lower_.data(), failed_.data(), count_.empty() ? nullptr : count_.data(),
                     entry_.empty() ? nullptr : entry_.data(), size()};
  }

  // The same rows with other weights, which need not be whole. They are not checked.
  LifeData with_counts(Vector counts) const;

  // The same rows with causes numbered from 0 to count - 1: for each row, a bit for each cause that it may
  // have had, or 0 if any.
  LifeData with_causes(std::vector<std::uint64_t> candidates, std::size_t count,
                       std::shared_ptr<const CauseLabels> labels = nullptr) const;
  std::size_t causes() const { return causes_; }
  const std::shared_ptr<const CauseLabels>& labels() const { return labels_; }  // May be null.
  std::uint64_t candidates(std::size_t i) const { return candidates_.empty() ? 0 : candidates_[i]; }

  // These rows, in this order. There must be at least one.
  LifeData subset(const std::size_t* rows, std::size_t count) const;

  // Throws DataError for the first row that is impossible if lives begin at `start`. A start of 0 also
  // refuses negative survivors and entries, which a threshold does not. `instant` allows failures at the
  // start itself.
  void require_lives(double start, bool instant = false) const;

  // The rows as lives from time 0, in logarithms. Prepared on first use.
  const LogTimes& log_times() const;

 private:
  LifeData() = default;
  void complete(const ExtraColumns& extra);
  void recount();

  double upper(std::size_t i) const {
    // Indexing, because a branch on random events is mispredicted half the time.
    static constexpr double lift[2] = {infinity, -0.0};
    return failed_.empty() ? upper_[i] : lower_[i] + lift[failed_[i]];
  }

  Vector lower_, upper_, count_, entry_, cutoff_;
  // If no failure lies in an interval, this byte for each row takes the place of `upper_`.
  std::vector<std::uint8_t> failed_;
  std::vector<std::uint64_t> candidates_;
  std::size_t causes_ = 0;
  std::shared_ptr<const CauseLabels> labels_;
  double units_ = 0, failures_ = 0;
  struct Prepared;
  std::shared_ptr<Prepared> prepared_;
};

}  // namespace pywb::core

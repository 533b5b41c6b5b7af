// Confidence intervals by any method, with the notes that go with them. Both front ends call this.
//
//   const LimitRequest b10{Quantity::quantile, {0.1}, LimitMethod::profile, deviates_for(0.9,
//   LimitSide::lower)}; const Intervals found = confidence_intervals(fitted, b10, [&] { return
//   bootstrap(fitted, b10, batch); });
#pragma once

#include "inference/replicates.hpp"

namespace pywb::core {

struct Intervals {
  Vector value, lower, upper;
  Vector confidence;                   // That the required value is reached. NaN if none was given.
  Remarks warnings{};                  // Why a limit is not an ordinary number.
  Remarks remarks{};                   // What else the user may want to know.
  std::optional<Outcomes> outcomes{};  // Of a bootstrap.
  std::string technique{};             // How calibrated limits were found.

  std::vector<std::string> notes() const;  // The warnings, and then the remarks.
};

// With no notes yet.
Intervals intervals_of(Vector values, const std::vector<Limits>& limits);

// Calls work(first, count) for consecutive runs of `total` items, so that a caller can show progress.
using Batcher =
    std::function<void(std::size_t total, const std::function<void(std::size_t, std::size_t)>& work)>;

// `replicator` is called only for the bootstrap, and `batcher`, if there is one, only for limits that follow
// profiles.
Intervals confidence_intervals(const Fitted& fitted, const LimitRequest& request,
                               const Replicator& replicator = {}, const Batcher& batcher = {});

}  // namespace pywb::core

// Fits repeated on reweighted or simulated data. A replicate depends only on the seed and its own number.
#pragma once

#include <array>

#include "inference/quantity.hpp"

namespace pywb::core {

struct Batch {
  std::uint64_t seed = 0;
  std::size_t first = 0, count = 0;
  int workers = all_workers;
};

// Status, and one more for a replicate that has no estimate.
enum class ReplicateStatus : std::uint8_t { converged, reduced, bounded, failed };

// How many replicates had each status.
using Outcomes = std::array<std::size_t, 4>;

struct Replicates {
  std::size_t width;
  Vector values;  // `width` for each replicate. NaN where it has none.
  std::vector<ReplicateStatus> statuses;

  // One of the values, from every replicate.
  Vector column(std::size_t place) const;
  Outcomes outcomes() const;

  // What the user should know of those that did not converge. With `of_parameters`, a value of NaN means that
  // the refit had another structure.
  Remarks notes(bool of_parameters) const;
};

// Runs all the replicates that a method needs. The front end decides where: on threads, or on a cluster.
using Replicator = std::function<Replicates()>;

// Runs the job for each replicate. It writes its values and returns its status.
Replicates run_replicates(const Batch& batch, std::size_t width,
                          const std::function<Status(Random&, double*)>& job);

// The quantity at each point, after refitting with a random weight on each unit. Parameters are NaN unless
// the structure is the fit's.
Replicates bootstrap(const Fitted& fitted, const LimitRequest& request, const Batch& batch);

// The problem whose rows the samples of a test of fit are modelled on. For very large data it has a random
// part of them, which is the same in every call.
ProblemPtr design_of_null_samples(const Fitted& fitted);

// The three EdfStatistics, for samples from the fit and their own fits, on the scale of the whole data.
Replicates null_edf_statistics(const Fitted& fitted, const Batch& batch);

// Twice the gain of the fuller model over the simpler, for samples from the simpler's fit.
Replicates null_likelihood_ratios(const Fitted& simpler, const Problem& fuller, const Batch& batch);

}  // namespace pywb::core

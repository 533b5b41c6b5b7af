// Fits repeated on resampled or simulated data. A replicate depends only on the seed and its own number.
#pragma once

#include "fitting/fitter.hpp"
#include "inference/quantity.hpp"
#include "numerics/random.hpp"

namespace pywb::core {

struct Batch {
  std::uint64_t seed = 0;
  std::size_t first = 0, count = 0;
  int workers = all_workers;
};

// Status, and one more for a replicate that has no estimate.
enum class ReplicateStatus : std::uint8_t { converged, reduced, bounded, failed };

struct Replicates {
  std::size_t width;
  Vector values;  // `width` for each replicate. NaN where it has none.
  std::vector<ReplicateStatus> statuses;
};

// Runs the job for each replicate. It writes its values and returns its status.
Replicates run_replicates(const Batch& batch, std::size_t width,
                          const std::function<Status(Random&, double*)>& job);

// The quantity at each point, after refitting with a random weight on each unit. Unlike drawing units with
// replacement, that never leaves out all of a few failures. Parameters are NaN unless the structure is
// `model`'s.
Replicates bootstrap(const Fitter& fitter, const Model& model, const LifeData& data, Quantity quantity,
                     const Vector& points, const Batch& batch);

// The three statistics of EdfStatistics, for samples from the model and their own fits.
Replicates null_edf_statistics(const Fitter& fitter, const Model& model, const LifeData& data,
                               const Batch& batch);

// Twice the gain of the fuller model over the simpler, for samples from `model`.
Replicates null_likelihood_ratios(const Fitter& simpler, const Fitter& fuller, const Model& model,
                                  const LifeData& data, const Batch& batch);

}  // namespace pywb::core

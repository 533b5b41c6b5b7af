// Batches of replicates, between Python and the core.
#pragma once

#include "bindings.hpp"
#include "inference/intervals.hpp"

namespace pywb::core::bindings {

// The seed, the first replicate, their number, and the most threads. It is a tuple so that it can be pickled.
using Span = std::tuple<std::uint64_t, std::size_t, std::size_t, int>;

inline Batch batch_of(const Span& span) {
  const auto& [seed, first, count, workers] = span;
  return {seed, first, count, workers};
}

// Returns an array with a row for each replicate, and an array of their statuses.
template <class Work>
py::tuple replicated(const Span& span, const Work& work) {
  const Batch batch = batch_of(span);
  const Replicates all = released([&] { return work(batch); });
  return py::make_tuple(
      Array({all.statuses.size(), all.width}, all.values.data()),
      py::array_t<std::uint8_t>(py::ssize_t(all.statuses.size()),
                                reinterpret_cast<const std::uint8_t*>(all.statuses.data())));
}

// The same two arrays, as the core has them.
inline Replicates replicates_of(const py::tuple& arrays) {
  const auto values = arrays[0].cast<Array>();
  Replicates all{static_cast<std::size_t>(values.shape(1)), to_vector(values), {}};
  for (std::uint8_t status : arrays[1].cast<std::vector<std::uint8_t>>())
    all.statuses.push_back(static_cast<ReplicateStatus>(status));
  return all;
}

// For the core to call while the GIL is released. Keeps a reference to the function, which returns those
// arrays.
inline Replicator replicator_of(const py::function& run) {
  return [&run] {
    const py::gil_scoped_acquire hold;
    return replicates_of(run());
  };
}

// Keeps a reference to the function, which takes a job and the total as `in_batches` does.
inline Batcher batcher_of(const py::function& run) {
  return [&run](std::size_t total, const std::function<void(std::size_t, std::size_t)>& work) {
    const py::gil_scoped_acquire hold;
    run(py::cpp_function([&work](std::size_t first, std::size_t count) { work(first, count); }, Released()),
        total);
  };
}

}  // namespace pywb::core::bindings

// Batches of replicates, between Python and the core.
#pragma once

#include "bindings.hpp"
#include "inference/replicates.hpp"

namespace pywb::core::bindings {

using Span = std::tuple<std::uint64_t, std::size_t, std::size_t, int>;

template <class Work>
py::tuple replicated(const Span& span, const Work& work) {
  const auto& [seed, first, count, workers] = span;
  const Batch batch{seed, first, count, workers};
  const Replicates all = released([&] { return work(batch); });
  return py::make_tuple(
      Array({all.statuses.size(), all.width}, all.values.data()),
      py::array_t<std::uint8_t>(py::ssize_t(all.statuses.size()),
                                reinterpret_cast<const std::uint8_t*>(all.statuses.data())));
}

}  // namespace pywb::core::bindings

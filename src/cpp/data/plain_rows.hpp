// The usual kind of data as bare columns: failures and suspensions at known ages, with no cutoffs.
#pragma once

#include <cstdint>

#include "numerics/matrix.hpp"

namespace pywb::core {

// A view. `count` and `entry` are null if the data have none.
struct PlainRows {
  const double* time;
  const std::uint8_t* failed;  // 1 or 0.
  const double *count, *entry;
  std::size_t size;
};

// Memory for some of those rows, which is kept from one choice to the next.
class PickedRows {
 public:
  // The view is valid until the next call.
  PlainRows from(const PlainRows& all, const std::size_t* rows, std::size_t size) {
    const auto pick = [&](const auto* column, auto& picked) -> decltype(column) {
      if (!column) return nullptr;
      if (picked.size() < size) picked.resize(size);
      auto* const out = picked.data();
      for (std::size_t i = 0; i < size; ++i) out[i] = column[rows[i]];
      return out;
    };
    return {pick(all.time, time_), pick(all.failed, failed_), pick(all.count, count_),
            pick(all.entry, entry_), size};
  }

 private:
  Vector time_, count_, entry_;
  std::vector<std::uint8_t> failed_;
};

}  // namespace pywb::core

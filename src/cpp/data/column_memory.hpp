// Memory for columns of many rows.
#pragma once

#include <cstdint>

#include "numerics/matrix.hpp"

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace pywb::core {

// Columns are filled this many rows at a time, so that each step finds its input in the first-level cache.
constexpr std::size_t chunk_rows = 512;

// An empty column with room for `rows`. A large one asks for huge pages, because the first touch of each
// small page costs more than the arithmetic on its rows.
template <class Cell = double>
std::vector<Cell> column_for(std::size_t rows) {
  std::vector<Cell> column;
  column.reserve(rows);
#ifdef MADV_HUGEPAGE
  constexpr std::uintptr_t huge_page = std::uintptr_t{1} << 21;
  const auto start = reinterpret_cast<std::uintptr_t>(column.data());
  const std::uintptr_t from = (start + huge_page - 1) & ~(huge_page - 1);
  const std::uintptr_t to = (start + rows * sizeof(Cell)) & ~(huge_page - 1);
  if (from < to) madvise(reinterpret_cast<void*>(from), to - from, MADV_HUGEPAGE);  // Only a hint.
#endif
  return column;
}

}  // namespace pywb::core

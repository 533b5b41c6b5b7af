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

// The same for one that is filled at once. If it is too short for huge pages, its small ones are fetched
// together.
inline std::vector<double> filled_column_for(std::size_t rows) {
  std::vector<double> column = column_for(rows);
#ifdef MADV_POPULATE_WRITE
  constexpr std::uintptr_t page = 4096, fewest_pages = 32;
  const auto start = reinterpret_cast<std::uintptr_t>(column.data());
  const std::uintptr_t from = (start + page - 1) & ~(page - 1),
                       to = (start + rows * sizeof(double)) & ~(page - 1);
  if (from + fewest_pages * page < to) madvise(reinterpret_cast<void*>(from), to - from, MADV_POPULATE_WRITE);
#endif
  return column;
}

}  // namespace pywb::core

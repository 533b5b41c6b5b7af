// Sums over many rows, taken in fixed blocks so that the result has the same bits for any number of threads.
#pragma once

#include <algorithm>

#include "numerics/matrix.hpp"
#include "numerics/scalar.hpp"
#include "numerics/threads.hpp"

namespace pywb::core {

// Calls add(first row, rows, sums) for each block, and adds the blocks' `width` sums to `totals`.
template <class Add>
void sum_in_blocks(std::size_t rows, std::size_t width, int workers, double* totals, const Add& add) {
  // A block takes some 30 microseconds, and a thread about as long to start.
  constexpr std::size_t block_rows = 8192, blocks_per_thread = 6;
  if (rows == 0) return;
  if (rows <= block_rows) return add(0, rows, totals);
  const std::size_t blocks = (rows + block_rows - 1) / block_rows;
  Vector parts(blocks * width);
  parallel_for(blocks, workers, blocks_per_thread, [&](std::size_t block) {
    add(block * block_rows, std::min(block_rows, rows - block * block_rows), &parts[block * width]);
  });
  for (std::size_t k = 0; k < width; ++k) {
    CompensatedSum sum;
    for (std::size_t block = 0; block < blocks; ++block) sum.add(parts[block * width + k]);
    totals[k] += sum.value();
  }
}

}  // namespace pywb::core

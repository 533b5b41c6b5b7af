// Chooses the instruction set, once, at run time.
#pragma once

#include <string>
#include <vector>

#include "numerics/simd/kernels.hpp"

namespace pywb::core::simd {

// The best set that the processor has, lowered by PYWB_SIMD. Throws if that names no known set.
const Kernels& kernels();

// The sets that this processor can run, lowest first.
std::vector<std::string> available();

// `size` doubles aligned for any set, inside `storage`, which grows as needed.
double* aligned(std::vector<double>& storage, std::size_t size);

}  // namespace pywb::core::simd

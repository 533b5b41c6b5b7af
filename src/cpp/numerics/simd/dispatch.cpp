#include "numerics/simd/dispatch.hpp"

#include <cstdlib>
#include <stdexcept>
#include "numerics/environment.hpp"

namespace pywb::core::simd {

extern const Kernels baseline_kernels, avx2_kernels, avx512_kernels, neon_kernels;

namespace {

std::vector<const Kernels*> runnable() {
  std::vector<const Kernels*> sets{&baseline_kernels};
#ifdef PYWB_HAS_AVX
  // These builtins also check that the operating system saves the wide registers.
  __builtin_cpu_init();
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) {
    sets.push_back(&avx2_kernels);
    if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq")) {
      sets.push_back(&avx512_kernels);
    }
  }
#endif
#ifdef PYWB_HAS_NEON
  sets.push_back(&neon_kernels);
#endif
  return sets;
}

const Kernels& choose() {
  const std::string wanted = environment_variable("PYWB_SIMD");
  const std::vector<const Kernels*> sets = runnable();
  for (const Kernels* set : sets) {
    if (wanted == set->name) return *set;
  }
  if (wanted.empty() || wanted == "avx2" || wanted == "avx512" || wanted == "neon") return *sets.back();
  throw std::invalid_argument("PYWB_SIMD is \"" + wanted +
                              "\", but it must be baseline, avx2, avx512 or neon.");
}

}  // namespace

const Kernels& kernels() {
  static const Kernels& chosen = choose();
  return chosen;
}

std::vector<std::string> available() {
  std::vector<std::string> names;
  for (const Kernels* set : runnable()) names.emplace_back(set->name);
  return names;
}

double* aligned(std::vector<double>& storage, std::size_t size) {
  if (storage.size() < size + max_lanes) storage.resize(size + max_lanes);
  const std::size_t past = reinterpret_cast<std::uintptr_t>(storage.data()) / sizeof(double) % max_lanes;
  return storage.data() + (max_lanes - past) % max_lanes;
}

}  // namespace pywb::core::simd

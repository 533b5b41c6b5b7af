// Sorting in time that grows only in proportion to the keys.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>

namespace pywb::core {

// `spare` is memory for as many keys.
void radix_sort(std::uint64_t* keys, std::uint64_t* spare, std::size_t count);

// The bits of an age that is not negative rise with it. Its sign makes room for one more, which puts a
// failure before a suspension of the same age.
inline std::uint64_t key_of(double age, bool failed) {
  std::uint64_t bits;
  std::memcpy(&bits, &age, sizeof bits);
  return bits << 1 | !failed;
}
inline bool has_failed(std::uint64_t key) { return !(key & 1); }
inline double age_of(std::uint64_t key) {
  double age;
  key >>= 1;
  std::memcpy(&age, &key, sizeof age);
  return age;
}

}  // namespace pywb::core

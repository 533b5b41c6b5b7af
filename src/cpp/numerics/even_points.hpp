// Points that fill the unit cube more evenly than random ones, and need no seed.
#pragma once

#include <cstddef>

namespace pywb::core {

// Coordinate `axis` of point k among `count`, strictly between 0 and 1. This is Hammersley's set: the first
// coordinate rises in even steps, and each other reverses the digits of k in a prime base of its own. The
// bases 2 and 5 are left out, so that every fifth or twentieth point makes an even set too.
inline double even_coordinate(std::size_t k, std::size_t count, std::size_t axis) {
  if (axis == 0) return (double(k) + 0.5) / double(count);
  std::size_t base = 1;
  for (std::size_t found = 0; found < axis;) {
    base += 2;
    bool is_prime = base != 5;
    for (std::size_t divisor = 3; divisor * divisor <= base; divisor += 2) is_prime &= base % divisor != 0;
    found += is_prime;
  }
  double place = 1, sum = 0;
  for (std::size_t left = k, span = count; span > 0; left /= base, span /= base) {
    place /= double(base);
    sum += place * double(left % base);
  }
  return sum + place / 2;
}

}  // namespace pywb::core

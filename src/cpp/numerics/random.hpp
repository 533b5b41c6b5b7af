// Random numbers that depend only on a seed and a stream, so that a replicate is the same whoever runs it.
#pragma once

#include <cmath>
#include <cstdint>

#include "numerics/constants.hpp"

namespace pywb::core {

// A counter passed through the mixing function of Steele, Lea and Flood's SplitMix (2014).
class Random {
 public:
  Random(std::uint64_t seed, std::uint64_t stream) : state_(mix(mix(seed) + stream)) {}

  // Strictly between 0 and 1.
  double uniform() { return (double(mix(state_ += 0x9e3779b97f4a7c15u) >> 12) + 0.5) * 0x1p-52; }
  std::size_t below(std::size_t count) { return static_cast<std::size_t>(uniform() * double(count)); }
  double exponential() { return -std::log(uniform()); }
  double normal() {
    const double radius = std::sqrt(2 * exponential());
    return radius * std::cos(2 * pi * uniform());
  }

  // By the method of Marsaglia and Tsang (2000).
  double gamma(double shape) {
    if (shape == 1) return exponential();
    if (shape < 1) {
      const double larger = gamma(shape + 1);
      return larger * std::pow(uniform(), 1 / shape);
    }
    const double centre = shape - 1.0 / 3;
    for (;;) {
      const double x = normal(), step = x / std::sqrt(9 * centre), rise = step * (3 + step * (3 + step));
      if (step > -1 && -exponential() < x * x / 2 + centre * (3 * std::log1p(step) - rise))
        return centre * (1 + rise);
    }
  }
  double beta(double a, double b) {
    const double first = gamma(a);
    return first / (first + gamma(b));
  }

 private:
  static std::uint64_t mix(std::uint64_t x) {
    x = (x ^ (x >> 30)) * 0xbf58476d1ce4e5b9u;
    x = (x ^ (x >> 27)) * 0x94d049bb133111ebu;
    return x ^ (x >> 31);
  }

  std::uint64_t state_;
};

}  // namespace pywb::core

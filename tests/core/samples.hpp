// Data and distributions that several tests use.
#pragma once

#include <cmath>
#include <pywb/pywb.hpp>

// Aarset (1987): the lives of 50 devices.
inline pywb::LifeData aarset() {
  return pywb::LifeData(std::vector<double>{
      0.1, 0.2, 1,  1,  1,  1,  1,  2,  3,  6,  7,  11, 12, 18, 18, 18, 18, 18, 21, 32, 36, 40, 45, 46, 47,
      50,  55,  60, 63, 63, 67, 67, 67, 67, 72, 75, 79, 82, 82, 83, 84, 84, 84, 85, 85, 85, 85, 85, 86, 86});
}

inline pywb::Distribution weibull(double shape, double scale) {
  return pywb::distribution("Weibull", {{"shape", shape}, {"scale", scale}});
}

// A sample with every kind of row.
inline pywb::LifeData mixed_rows(std::size_t rows, std::uint64_t seed, bool whole = false) {
  std::vector<double> lower = weibull(1.6, 40).rvs(rows, seed), upper = lower;
  pywb::Columns columns{std::vector<double>(rows, 1), std::vector<double>(rows, 0)};
  for (std::size_t i = 0; i + 7 < rows; i += 8) {
    lower[i] *= 0.9, upper[i] = std::numeric_limits<double>::infinity();
    lower[i + 1] *= 0.8, upper[i + 1] *= 1.3;
    lower[i + 2] = 0, upper[i + 2] *= 1.2;
    columns.entry[i + 3] = lower[i + 3] / 9, columns.count[i + 4] = 2;
  }
  for (std::size_t i = 0; whole && i < rows; ++i) {
    lower[i] = std::ceil(lower[i]), upper[i] = std::ceil(upper[i]);
    columns.entry[i] = std::floor(columns.entry[i]);
  }
  return pywb::LifeData::from_intervals(lower, upper, columns);
}

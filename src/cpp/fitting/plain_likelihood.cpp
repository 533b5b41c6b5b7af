#include "fitting/plain_likelihood.hpp"

#include <algorithm>
#include <cmath>

#include "numerics/simd/dispatch.hpp"

namespace pywb::core {

std::optional<PlainLikelihood> PlainLikelihood::of(const LifeData& data) {
  const std::optional<PlainRows> rows = data.plain_rows();
  if (!rows) return {};
  PlainLikelihood made;
  made.logs_.reserve(rows->size);
  made.units_.reserve(rows->size);
  made.failed_.reserve(rows->size);
  for (std::size_t i = 0; i < rows->size; ++i) {
    const double age = rows->time[i], units = rows->count ? rows->count[i] : 1;
    if (units == 0 || (age == 0 && !rows->failed[i])) continue;
    if (!(age > 0) || (rows->entry && rows->entry[i] > 0)) return {};
    made.logs_.push_back(age);
    made.units_.push_back(units);
    made.failed_.push_back(rows->failed[i]);
    made.oldest_ = std::max(made.oldest_, age);
  }
  Vector& logs = made.logs_;
  if (logs.empty()) return {};
  simd::kernels().log_ratio(logs.data(), made.oldest_, logs.size(), logs.data());
  double sums[3] = {};
  simd::kernels().failure_sums(logs.data(), made.failed_.data(), made.units_.data(), logs.size(), sums);
  made.failures_ = sums[0];
  made.sum_of_failures_ = sums[1];
  return made;
}

PlainLikelihood::Exposure PlainLikelihood::at(double shape) const {
  double sums[simd::power_moments] = {};
  simd::kernels().power_sums(logs_.data(), units_.data(), logs_.size(), shape, sums);
  const double mean = sums[1] / sums[0], variance = std::max(sums[2] / sums[0] - mean * mean, 0.0);
  return {std::log(sums[0]), mean / shape, variance / (shape * shape)};
}

}  // namespace pywb::core

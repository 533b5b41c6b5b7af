// Many weighted points as two that have the same weight and first three moments: their two-point Gauss rule.
#pragma once

#include <cmath>

namespace pywb::core {

class GaussPair {
 public:
  void add(double x, double w) {
    if (weight_ == 0) origin_ = x;
    const double d = x - origin_;
    weight_ += w;
    first_ += w * d;
    second_ += w * d * d;
    third_ += w * d * d * d;
  }

  // Calls put(x, weight) for each point, in rising order. They lie within the range of those added.
  template <class Put>
  void write(const Put& put) const {
    if (weight_ == 0) return;
    const double mean = first_ / weight_, variance = second_ / weight_ - mean * mean;
    if (!(variance > 1e-12 * second_ / weight_)) return put(origin_ + mean, weight_);
    const double lean = (third_ / weight_ - mean * (3 * variance + mean * mean)) / (2 * variance);
    const double reach = std::sqrt(lean * lean + variance);
    put(origin_ + (mean + lean - reach), weight_ * (reach + lean) / (2 * reach));
    put(origin_ + (mean + lean + reach), weight_ * (reach - lean) / (2 * reach));
  }

 private:
  double origin_ = 0, weight_ = 0, first_ = 0, second_ = 0, third_ = 0;  // Moments about the first point.
};

}  // namespace pywb::core

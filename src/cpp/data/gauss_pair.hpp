// Many weighted points as two that have the same weight and first three moments: their two-point Gauss rule.
#pragma once

#include <cmath>

namespace pywb::core {

// The means of x, x^2 and x^3.
struct Moments {
  double first, second, third;

  double variance() const { return second - first * first; }

  // Whether the variance is more than the rounding error of its own subtraction.
  bool has_spread() const { return second > 0 && variance() > 1e-12 * second; }

  // Calls put(x, share) for the one or two points that have these moments, in rising order.
  template <class Put>
  void write(const Put& put) const {
    if (!has_spread()) {
      put(first, 1.0);
      return;
    }
    const double lean = (third - first * (3 * variance() + first * first)) / (2 * variance());
    const double reach = std::sqrt(lean * lean + variance());
    put(first + lean - reach, (reach + lean) / (2 * reach));
    put(first + lean + reach, (reach - lean) / (2 * reach));
  }
};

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

  // Adds weight that is spread evenly from `from` over this width.
  void add_evenly(double from, double width, double w) {
    const double middle = from + width / 2, spread = w * width * width * (1.0 / 12);
    add(middle, w);
    second_ += spread;
    third_ += 3 * spread * (middle - origin_);
  }

  // Calls put(x, weight) for each point, in rising order. They lie within the range of those added.
  template <class Put>
  void write(const Put& put) const {
    if (weight_ == 0) return;
    const Moments moments{first_ / weight_, second_ / weight_, third_ / weight_};
    moments.write([&](double x, double share) { put(origin_ + x, weight_ * share); });
  }

 private:
  double origin_ = 0, weight_ = 0, first_ = 0, second_ = 0, third_ = 0;  // Moments about the first point.
};

}  // namespace pywb::core

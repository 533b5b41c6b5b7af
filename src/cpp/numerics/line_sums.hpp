// The weighted means and centred sums of a least-squares line, by Welford's updates, which do not cancel.
#pragma once

namespace pywb::core {

struct LineSums {
  double weight = 0, mean_x = 0, mean_y = 0, xx = 0, xy = 0, yy = 0;

  void add(double x, double y, double w) {
    const double dx = x - mean_x, dy = y - mean_y, share = w / (weight + w);
    xx += weight * share * dx * dx;
    xy += weight * share * dx * dy;
    yy += weight * share * dy * dy;
    mean_x += share * dx;
    mean_y += share * dy;
    weight += w;
  }
};

}  // namespace pywb::core

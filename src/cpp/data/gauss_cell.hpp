// Many weighted points of the plane as at most four, which a smooth function can hardly tell from them.
#pragma once

#include "data/gauss_pair.hpp"

namespace pywb::core {

// The points are a Gauss pair in x, placed on the least-squares line of y on x, times a Gauss pair in the
// residuals about that line. So they have the same weight, means and covariances as those added, and the same
// third moments in x and in the residual.
class GaussCell {
 public:
  void add(double x, double y, double w) {
    if (weight_ == 0) {
      origin_x_ = x;
      origin_y_ = y;
    }
    const double u = x - origin_x_, v = y - origin_y_;
    weight_ += w;
    u_ += w * u;
    v_ += w * v;
    uu_ += w * u * u;
    uv_ += w * u * v;
    vv_ += w * v * v;
    uuu_ += w * u * u * u;
    uuv_ += w * u * u * v;
    uvv_ += w * u * v * v;
    vvv_ += w * v * v * v;
  }

  // Calls put(x, y, weight) for each point.
  template <class Put>
  void write(const Put& put) const {
    // Points that lie this near a line, as a share of the variance of y, need no second pair.
    constexpr double on_a_line = 1e-4;
    if (weight_ == 0) return;
    const Moments along{u_ / weight_, uu_ / weight_, uuu_ / weight_};
    const double mean_v = v_ / weight_, variance_v = vv_ / weight_ - mean_v * mean_v;
    const double slope = along.has_spread() ? (uv_ / weight_ - along.first * mean_v) / along.variance() : 0;
    Moments across{mean_v - slope * along.first, (vv_ - slope * (2 * uv_ - slope * uu_)) / weight_,
                   (vvv_ - slope * (3 * uvv_ - slope * (3 * uuv_ - slope * uuu_))) / weight_};
    if (!(across.variance() > on_a_line * variance_v)) across.second = 0;
    along.write([&](double u, double share_along) {
      across.write([&](double residual, double share_across) {
        put(origin_x_ + u, origin_y_ + (slope * u + residual), weight_ * share_along * share_across);
      });
    });
  }

 private:
  double origin_x_ = 0, origin_y_ = 0, weight_ = 0;
  // Weighted sums of products of u and v, which are x and y measured from the first point.
  double u_ = 0, v_ = 0, uu_ = 0, uv_ = 0, vv_ = 0, uuu_ = 0, uuv_ = 0, uvv_ = 0, vvv_ = 0;
};

}  // namespace pywb::core

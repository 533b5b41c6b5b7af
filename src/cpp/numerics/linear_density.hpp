// A density that is linear between its values at the nodes 0, 1, 2 and so on.
#pragma once

#include <algorithm>
#include <cmath>

#include "numerics/matrix.hpp"

namespace pywb::core {

class LinearDensity {
 public:
  explicit LinearDensity(Vector heights) : heights_(std::move(heights)), below_(heights_.size()) {
    for (std::size_t i = 1; i < below_.size(); ++i)
      below_[i] = below_[i - 1] + (heights_[i - 1] + heights_[i]) / 2;
  }

  double total() const { return below_.back(); }

  double quantile(double share) const {
    if (!(total() > 0)) return double(below_.size() - 1) / 2;
    const double wanted = share * total();
    const auto i =
        std::size_t(std::lower_bound(below_.begin() + 1, below_.end(), wanted) - below_.begin()) - 1;
    const double left = wanted - below_[i], slope = heights_[i + 1] - heights_[i];
    const double reached = std::sqrt(std::max(heights_[i] * heights_[i] + 2 * slope * left, 0.0));
    return double(i) + 2 * left / (heights_[i] + reached);
  }

 private:
  Vector heights_, below_;
};

}  // namespace pywb::core

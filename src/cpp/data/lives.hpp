// The lives of several components of each unit.
#pragma once

#include <cstdint>

#include "data/life_data.hpp"

namespace pywb::core {

// One row. A component that has not failed was still working at its time.
struct Unit {
  std::size_t row;
  const double* time;
  const std::uint8_t* failed;
};

class Lives {
 public:
  // Both are stored by rows. Throws DataError.
  Lives(std::size_t dimension, Vector time, std::vector<std::uint8_t> failed);

  std::size_t dimension() const { return dimension_; }
  std::size_t size() const { return time_.size() / dimension_; }
  Unit operator[](std::size_t row) const {
    return {row, &time_[row * dimension_], &failed_[row * dimension_]};
  }
  double failures() const;
  double greatest() const;

  LifeData component(std::size_t i) const;

  // The same units, each with its log-likelihood multiplied by a weight. Without weights, this is empty.
  Lives with_weights(Vector weights) const;
  const Vector& weights() const { return weights_; }

  bool operator==(const Lives& other) const {
    return dimension_ == other.dimension_ && time_ == other.time_ && failed_ == other.failed_;
  }

 private:
  std::size_t dimension_;
  Vector time_, weights_;
  std::vector<std::uint8_t> failed_;
};

}  // namespace pywb::core

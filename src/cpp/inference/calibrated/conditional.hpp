// Lawless's conditional method, whose limits are exact for a location-scale family when every suspension is
// at the age of a failure: complete data, or a test that was stopped by a failure.
//
// Given the configuration of the sample, the pivots have the density of the likelihood itself, with a flat
// weight on the location and the logarithm of the spread. It is integrated over the location in slices of
// constant spread, and across the slices by the trapezoidal rule, whose step is halved until the limit
// settles.
#pragma once

#include <map>

#include "inference/quantity.hpp"
#include "numerics/smooth_density.hpp"

namespace pywb::core {

// Each limit is asked for by its normal deviate, which is negative for a lower one.
class ConditionalPivots {
 public:
  // Keeps a reference to `local`. Deviates beyond `furthest` are less accurate.
  ConditionalPivots(LocalLikelihood& local, double failures, double furthest);

  // Both are on the scale of the location's coordinate, which is a Target's.
  double quantile(double estimate, double deviate);

  double reliability(double t, double deviate);
  double parameter(std::size_t i, double deviate);

 private:
  struct Slice {
    double stretch;  // Its spread over that of the estimate.
    double mode;
    SmoothDensity density;
  };
  struct WeightedSlice {
    const Slice* slice;
    double weight;
  };
  using Grid = std::vector<WeightedSlice>;
  struct Share {
    double below, by_age, by_offset;  // With its derivatives.
  };

  const Slice* slice(long place, double guess);
  SmoothDensity::Node node(double spread, double location);
  const Grid& grid(int halvings);
  static Share share_below(const Grid& grid, double age, double offset);
  double spread_at(double deviate);
  double solve(bool for_age, double known, double start, double deviate);

  LocalLikelihood& local_;
  double failures_;
  std::size_t location_, spread_;
  double widening_;  // 1 if the coordinate is the logarithm of a spread, and -1 if that of a shape.
  double step_ = 0;  // Between the slices before any halving. It is 0 if the spread is known.
  double fall_;      // How far below the peak the likelihood is followed.
  Evaluation evaluation_;
  std::map<long, Slice> kept_;  // By their places on the finest grid.
  std::vector<Grid> grids_;
  long first_ = 0, last_ = 0;
};

// Null if the limits would not be exact, or if there are so many failures that the corrected profile agrees
// with them to six digits.
std::unique_ptr<ConditionalPivots> conditional_pivots(const Fitted& fitted, LocalLikelihood& local,
                                                      const Deviates& deviates);

}  // namespace pywb::core

// What the priors of a poly-Weibull and of a mixture share.
#pragma once

#include <cmath>

#include "data/life_data.hpp"
#include "fitting/priors.hpp"
#include "numerics/points.hpp"

namespace pywb::core {

// The prior on each mode's shape: the user's, or else one under which its logarithm is normal.
class ShapePrior {
 public:
  // `given` may be null. Shapes above the greatest have no density.
  ShapePrior(const Model* given, double log_mean, double log_spread, double greatest);

  double log_greatest() const { return log_greatest_; }

  // Adds the log density of each point's log shapes to its sum.
  void add_to(const Points& log_shapes, Vector& sums) const;

  PriorInUse in_use() const;

 private:
  std::optional<Model> given_;
  double log_mean_, log_spread_, log_greatest_;
};

// The fit of one Weibull, on which the coordinates are centred. If there is none and `is_needed`, this throws
// as the fit does. Otherwise it is then a rough guess.
ShapeAndScale one_weibull(const LifeData& data, double max_shape, bool is_needed);

// Throws std::invalid_argument unless they are for the shape, and for either the scale or a B-life.
void require_for_all_modes(const Priors& priors);

// The modes are kept in order, so their density is that of any one order times the number of orders.
double log_orders(std::size_t modes);

// The log density of shares that are uniform over all that sum to 1.
double log_uniform_shares(std::size_t modes);

// The logarithms of shares that sum to 1, from those of the ratios of all but the last to the last.
inline void log_shares_from(const double* log_ratios, std::size_t stride, std::size_t modes,
                            double* log_shares, double* shares) {
  double total = 0;
  for (std::size_t j = 0; j < modes; ++j) {
    log_shares[j] = j + 1 < modes ? log_ratios[j * stride] : 0;
    shares[j] = j + 1 < modes ? std::exp(log_shares[j]) : 1;
    total += shares[j];
  }
  const double log_total = modes > 1 ? std::log(total) : 0;
  for (std::size_t j = 0; j < modes; ++j) {
    log_shares[j] -= log_total;
    shares[j] /= total;
  }
}

}  // namespace pywb::core

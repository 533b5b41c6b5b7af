#include "inference/multivariate.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "fitting/problems/joint/fit.hpp"

namespace pywb::core {

// A parameter on an edge stays there, and has no limits.
std::vector<Limits> joint_limits(const Fit& fit, const Lives& lives, const LimitOptions& options) {
  const Joint& joint = joint_of(fit.model);
  Fit inside = fit;
  Frame frame{lives.greatest(), 0, 1, infinity, 0};
  Vector held = fit.model.values(), places(held.size());
  for (std::size_t i = 0; i < held.size(); ++i) {
    if (joint.parameters()[i].role == Role::shape) {
      frame.low_shape = std::min(frame.low_shape, held[i]);

      frame.high_shape = std::max(frame.high_shape, held[i]);
    }
    fit.se[i] > 0 ? held[i] = not_a_number : inside.se[i] = 0;
    places[i] = double(i);
  }
  const FactorLists factors = factors_of(joint, lives);
  const Parameterization parameterization(fit.model.shared_family(), frame, held);
  LocalLikelihood local(
      inside, parameterization,
      std::make_unique<JointLikelihood>(parameterization, factors, lives.failures(), all_workers));
  std::vector<Limits> all = limits_in(local, inside, Quantity::parameter, places, options);
  for (std::size_t i = 0; i < all.size(); ++i) {
    if (std::isnan(fit.se[i])) all[i] = {not_a_number, not_a_number, no_limit};
  }
  return all;
}

}  // namespace pywb::core

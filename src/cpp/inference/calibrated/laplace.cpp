#include "inference/calibrated/laplace.hpp"

#include <cmath>
#include <numeric>

namespace pywb::core {
namespace {

// With two batches it reaches about 1, and each parameter that they must also determine adds to that.
constexpr double most_correction = 2.5;

}  // namespace

Correction laplace_correction(LocalLikelihood& local) {
  Vector unused(local.inside().size());
  const double at_mode = solve_with_log_determinant(local.inner_part(local.peak().information), unused);
  const auto at = [&local, at_mode](const ProfilePoint& there) {
    Evaluation own;
    local.objective().evaluate(there.point, own);
    const Vector gradient = local.inner_part(there.target_gradient), score = local.inner_part(own.gradient);
    Vector shift = gradient;
    const double of_information = solve_with_log_determinant(local.inner_part(there.information), shift);
    const double variance = std::inner_product(shift.begin(), shift.end(), gradient.begin(), 0.0);
    const double multiplier = -std::inner_product(shift.begin(), shift.end(), score.begin(), 0.0) / variance;
    return (std::log(multiplier / there.root) + (of_information + std::log(variance) - at_mode) / 2) /
           there.root;
  };
  return {at, most_correction, true};
}

}  // namespace pywb::core

#include "inference/calibrated/laplace.hpp"

#include <cmath>
#include <numeric>

namespace pywb::core {
namespace {

// With two batches it reaches about 1, and each parameter that they must also determine adds to that.
constexpr double most_correction = 2.5;

Matrix inner_part(const Matrix& whole, const std::vector<std::size_t>& inside) {
  Matrix part(inside.size());
  for (std::size_t i = 0; i < inside.size(); ++i) {
    for (std::size_t k = 0; k <= i; ++k) part(i, k) = part(k, i) = whole(inside[i], inside[k]);
  }
  return part;
}

}  // namespace

Correction laplace_correction(LocalLikelihood& local) {
  Vector unused(local.inside().size());
  const double at_mode =
      solve_with_log_determinant(inner_part(local.peak().information, local.inside()), unused);
  const auto at = [&local, at_mode](const ProfilePoint& there) {
    Evaluation own;
    local.objective().evaluate(there.point, own);
    Vector gradient, score;
    for (std::size_t i : local.inside()) {
      gradient.push_back(there.target_gradient[i]);
      score.push_back(own.gradient[i]);
    }
    Vector shift = gradient;
    const double of_information =
        solve_with_log_determinant(inner_part(there.information, local.inside()), shift);
    const double variance = std::inner_product(shift.begin(), shift.end(), gradient.begin(), 0.0);
    const double multiplier = -std::inner_product(shift.begin(), shift.end(), score.begin(), 0.0) / variance;
    return (std::log(multiplier / there.root) + (of_information + std::log(variance) - at_mode) / 2) /
           there.root;
  };
  return {at, most_correction, true};
}

}  // namespace pywb::core

#include "inference/prediction/matched_draws.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <stdexcept>

#include "models/compositions/compositions.hpp"
#include "numerics/even_points.hpp"
#include "numerics/scalar.hpp"

namespace pywb::core {
namespace {

// The draws are matched to the limits at the ages by which these shares have failed, and at this
// deviate on each side.
constexpr std::array<double, 2> matched_shares{0.02, 0.4};
constexpr double matched_deviate = 1.8;
// A draw's slope on Weibull paper changes by at most this factor.
constexpr double most_steepening = 2;

// How far each draw's log H at an age must move.
Vector shifts_at(const Intervals& outer, const Vector& levels) {
  Vector sorted = levels;
  std::sort(sorted.begin(), sorted.end());
  const auto drawn = [&](double z) { return sorted[std::size_t(normal_cdf(z) * double(sorted.size()))]; };
  const double low = drawn(-matched_deviate), high = drawn(matched_deviate);
  const double at_high = std::log(-std::log(outer.lower[0])) - high;
  double at_low = std::log(-std::log(outer.upper[0])) - low;
  Vector shifts(levels.size());
  if (!std::isfinite(at_high + (high - low)) || !(high > low)) return shifts;
  if (!std::isfinite(at_low)) at_low = at_high;
  for (std::size_t k = 0; k < levels.size(); ++k)
    shifts[k] = at_low + (at_high - at_low) * std::clamp((levels[k] - low) / (high - low), 0.0, 1.0);
  return shifts;
}

}  // namespace

std::vector<Model> normal_draws(const Fitted& fitted, std::size_t count) {
  const LocalLikelihood local = fitted.problem->likelihood_near(fitted.fit, {});
  const std::vector<std::size_t>& inside = local.inside();
  Matrix covariance(inside.size());
  for (std::size_t i = 0; i < inside.size(); ++i) {
    Vector unit(local.point().size());
    unit[inside[i]] = 1;
    const Vector column = local.covariance_times(unit);
    for (std::size_t k = 0; k < inside.size(); ++k) covariance(i, k) = column[inside[k]];
  }
  const std::optional<Matrix> root = cholesky(covariance);
  std::vector<Model> draws;
  while (root && draws.size() < count) {
    Vector point = local.point();
    for (std::size_t k = 0; k < inside.size(); ++k) {
      const double deviate = normal_deviate(even_coordinate(draws.size(), count, k));
      for (std::size_t i = k; i < inside.size(); ++i) point[inside[i]] += (*root)(i, k) * deviate;
    }
    // The prior is 0 at an edge, so a draw near the mode that has passed one is put back on it.
    for (std::size_t i = 0; i < point.size() && fitted.problem->has_prior(); ++i)
      point[i] = std::clamp(point[i], local.parameterization().coordinates()[i].lower,
                            local.parameterization().coordinates()[i].upper);
    try {
      draws.push_back(local.model_at(point, fitted.fit.model));
    } catch (const std::invalid_argument&) {  // An edge is near, so the approximation does not hold.
      return {};
    }
  }
  return draws;
}

std::vector<Model> draws_about_mode(const Fitted& fitted, std::size_t count) {
  const Fitted mode = solve(fitted.problem->with_matching_prior(fitted.fit));
  return normal_draws(mode.fit.is_maximum() ? mode : fitted, count);
}

void match_limits(std::vector<Model>& draws, const Model& estimate, const LimitFinder& find) {
  std::array<Vector, 2> levels, shifts;
  for (std::size_t j = 0; j < matched_shares.size(); ++j) {
    const double age = estimate(Function::ppf, matched_shares[j]);
    if (!(age > 0 && age < infinity)) return;
    for (const Model& draw : draws) levels[j].push_back(std::log(draw(Function::cumhazard, age)));
    shifts[j] = shifts_at(
        find({Quantity::reliability, {age}, LimitMethod::calibrated, {matched_deviate, matched_deviate}}),
        levels[j]);
  }
  std::map<const Family*, FamilyPtr> families;
  for (std::size_t k = 0; k < draws.size(); ++k) {
    const double rise = levels[1][k] - levels[0][k];
    if (!(rise > 0 && rise < infinity)) continue;
    const double power =
        std::clamp(1 + (shifts[1][k] - shifts[0][k]) / rise, 1 / most_steepening, most_steepening);
    FamilyPtr& family = families[&draws[k].family()];
    if (!family) family = restretched(draws[k].shared_family());
    Vector values = draws[k].values();
    values.insert(values.end(), {shifts[0][k] + (1 - power) * levels[0][k], power});
    draws[k] = Model(family, std::move(values));
  }
}

}  // namespace pywb::core

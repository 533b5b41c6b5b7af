#include "inference/calibrated/skovgaard.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include "inference/calibrated/score_covariances.hpp"

#include "data/extent.hpp"
#include "numerics/dot.hpp"
#include "numerics/simd/dispatch.hpp"

namespace pywb::core {
namespace {

// Whether the likelihood is of a kind that has no singularity near its maximum: that of a location and a
// spread, of any life with two parameters, or of Weibull causes.
bool is_regular(const Fitted& fitted) {
  const Fitter& fitter = fitted.problem->fitter();
  const Family& family = fitted.problem->regressors() ? *fitter.family : fitted.fit.model.family();
  if (fitted.fit.status != Status::converged || !fitted.problem->data().rows) return false;
  return family.is_location_scale() || (family.is_life() && family.size() <= 2) || fitter.by_causes;
}

// A failure that was found at a first inspection, or came after a late entry, hardly speaks against a life
// that spreads out without end. With few others the likelihood levels off. The root then stops growing while
// the correction goes on changing, and corrected limits would neither nest nor rise with the share failed.
bool levels_off_early(const Fitted& fitted, LocalLikelihood& local) {
  // The likelihood must fall by this root before the life is so many times as widely spread. Four failures at
  // known ages ensure that.
  constexpr double least_root = 3.3, wider = 10, enough_failures = 4;
  const LifeData& data = *fitted.problem->data().rows;
  const double telling = failures_seen_from_new(data);
  if (telling >= enough_failures || telling == data.failures()) return false;
  const Parameters& parameters = local.parameterization().family().parameters();
  for (std::size_t i : local.inside()) {
    if (parameters[i].role != Role::shape && parameters[i].role != Role::spread) continue;
    ParameterTarget shape(local);
    shape.aim_at(double(i));
    const ProfileEnd end = profile_of(local, shape, fitted.fit.units,
                                      {})(parameters[i].role == Role::shape ? -least_root : least_root);
    if (end.kind != ProfileEnd::closed || end.on_limit ||
        std::abs(end.point[i] - local.point()[i]) > std::log(wider))
      return true;
  }
  return false;
}

}  // namespace

bool has_same_edges(const Maximum& maximum, const Vector& point) {
  for (std::size_t i = 0; i < point.size(); ++i) {
    if (maximum.place(i, point[i]) != maximum.place(i, maximum.point()[i])) return false;
  }
  return true;
}

double skovgaard_constant(Matrix expected, Matrix observed) {
  Vector unused(expected.size());
  const double of_expected = solve_with_log_determinant(std::move(expected), unused);
  return solve_with_log_determinant(std::move(observed), unused) / 2 - of_expected;
}

double skovgaard_shift(Matrix covariances, Vector of_loglik, Matrix information, const Vector& gradient,
                       double root, double log_constant) {
  // Minus S^-1 q is near to the step from the estimate. Far out, S can pass through a singular matrix, while
  // its determinant times that step does not.
  Vector step = std::move(of_loglik), shift = gradient;
  double sign = 1;
  const double of_covariances = solve_with_log_determinant(std::move(covariances), step, &sign);
  const double of_information = solve_with_log_determinant(std::move(information), shift);
  const double log_ratio_to_root = std::log(sign * dot(gradient, step) / root) + of_covariances +
                                   log_constant - (of_information + std::log(dot(gradient, shift))) / 2;
  return log_ratio_to_root / root;
}

Correction skovgaard_correction(const Fitted& fitted, LocalLikelihood& local) {
  const Problem& problem = *fitted.problem;
  if (!problem.regressors() && fewest_failures(fitted) > uncorrected_failures)
    return {[](const ProfilePoint&) { return 0.0; }, infinity};
  if (is_regular(fitted) && levels_off_early(fitted, local)) return {};
  std::shared_ptr<const SampleSpace> space = fitted.problem->sample_space(fitted.fit, local);
  if (!space) return {};
  const auto scores = std::make_shared<ScoreCovariances>(std::move(space), local.point());
  const double log_constant =
      skovgaard_constant(scores->expected(), local.inner_part(local.peak().information));
  const auto shift = [&local, scores, log_constant](const ProfilePoint& at) {
    if (!has_same_edges(local, at.point)) return not_a_number;
    auto [of_scores, of_loglik] = scores->at(at.point);
    return skovgaard_shift(std::move(of_scores), std::move(of_loglik), local.inner_part(at.information),
                           local.inner_part(at.target_gradient), at.root, log_constant);
  };
  // Each slope of a regression biases the shape further.
  const double size = double(local.inside().size()),
               of_slopes = problem.regressors() ? size / std::sqrt(fewest_failures(fitted)) : 0;
  return {shift, greatest_correction(size) + of_slopes, is_regular(fitted)};
}

}  // namespace pywb::core

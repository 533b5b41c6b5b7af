#include "inference/calibrated/skovgaard.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "data/extent.hpp"
#include "numerics/simd/dispatch.hpp"

namespace pywb::core {
namespace {

double dot(const Vector& a, const Vector& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

class Skovgaard {
 public:
  Skovgaard(std::shared_ptr<const SampleSpace> space, const LocalLikelihood& local)
      : space_(std::move(space)),
        local_(local),
        size_(local.inside().size()),
        at_estimate_(space_->at(local.point())) {
    weighted_ = at_estimate_.score;
    for (Vector& score : weighted_)
      simd::kernels().multiply(score.data(), space_->weights().data(), score.size(), score.data());
    log_constant_ = skovgaard_constant(covariances(at_estimate_), inner_part(local.peak().information));
  }

  double operator()(const ProfilePoint& at) const {
    if (!has_same_edges(at.point)) return not_a_number;
    OutcomeScores there = space_->at(at.point);
    simd::kernels().add_multiple(-1, at_estimate_.loglik.data(), there.loglik.size(), there.loglik.data());
    Vector gradient, of_loglik;
    for (std::size_t i = 0; i < size_; ++i) {
      gradient.push_back(at.target_gradient[local_.inside()[i]]);
      of_loglik.push_back(dot(weighted_[i], there.loglik));
    }
    return skovgaard_shift(covariances(there), std::move(of_loglik), inner_part(at.information), gradient,
                           at.root, log_constant_);
  }

 private:
  // The correction compares two maxima over the same coordinates.
  bool has_same_edges(const Vector& point) const {
    const Parameterization& parameterization = local_.parameterization();
    for (std::size_t i = 0; i < point.size(); ++i) {
      if (parameterization.place(i, point[i]) != parameterization.place(i, local_.point()[i])) return false;
    }
    return true;
  }

  Matrix inner_part(const Matrix& whole) const {
    Matrix part(size_);
    for (std::size_t i = 0; i < size_; ++i) {
      for (std::size_t k = 0; k <= i; ++k)
        part(i, k) = part(k, i) = whole(local_.inside()[i], local_.inside()[k]);
    }
    return part;
  }

  // A row for each score at the estimate, and a column for each of these.
  Matrix covariances(const OutcomeScores& other) const {
    std::vector<const double*> columns;
    for (const Vector& score : other.score) columns.push_back(score.data());
    Matrix sums(size_);
    for (std::size_t i = 0; i < size_; ++i)
      simd::kernels().cross_products(weighted_[i].data(), columns.data(), size_, weighted_[i].size(),
                                     &sums(i, 0));
    return sums;
  }

  std::shared_ptr<const SampleSpace> space_;
  const LocalLikelihood& local_;
  std::size_t size_;
  OutcomeScores at_estimate_;
  std::vector<Vector> weighted_;  // Its scores, times the weights of the outcomes.
  double log_constant_;
};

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
  const auto skovgaard = std::make_shared<Skovgaard>(std::move(space), local);
  // Each slope of a regression biases the shape further.
  const double size = double(local.inside().size()),
               of_slopes = problem.regressors() ? size / std::sqrt(fewest_failures(fitted)) : 0;
  return {[skovgaard](const ProfilePoint& at) { return (*skovgaard)(at); },
          greatest_correction(size) + of_slopes, is_regular(fitted)};
}

}  // namespace pywb::core

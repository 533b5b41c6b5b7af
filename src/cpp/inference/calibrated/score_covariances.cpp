#include "inference/calibrated/score_covariances.hpp"

#include <numeric>

#include "numerics/simd/dispatch.hpp"

namespace pywb::core {

ScoreCovariances::ScoreCovariances(std::shared_ptr<const SampleSpace> space, const Vector& estimate)
    : space_(std::move(space)), at_estimate_(space_->at(estimate)), weighted_(at_estimate_.score) {
  for (Vector& score : weighted_)
    simd::kernels().multiply(score.data(), space_->weights().data(), score.size(), score.data());
}

Vector ScoreCovariances::by_unit(const Vector& a, const Vector& b) const {
  const std::vector<std::size_t>& firsts = space_->slopes().firsts;
  Vector sums(firsts.size() - 1);
  for (std::size_t k = 0; k < sums.size(); ++k) {
    for (std::size_t i = firsts[k]; i < firsts[k + 1]; ++i) sums[k] += a[i] * b[i];
  }
  return sums;
}

Vector ScoreCovariances::of_slopes(const Vector& of_scale) const {
  const std::vector<const double*>& stresses = space_->slopes().stresses;
  Vector sums(stresses.size());
  simd::kernels().cross_products(of_scale.data(), stresses.data(), sums.size(), of_scale.size(), sums.data());
  return sums;
}

Matrix ScoreCovariances::with_scores(const OutcomeScores& other) const {
  const SlopeScores& slopes = space_->slopes();
  const std::size_t own = weighted_.size(), more = slopes.stresses.size();
  std::vector<const double*> columns;
  for (const Vector& score : other.score) columns.push_back(score.data());
  Matrix sums(own + more);
  for (std::size_t i = 0; i < own; ++i)
    simd::kernels().cross_products(weighted_[i].data(), columns.data(), own, weighted_[i].size(),
                                   &sums(i, 0));
  if (more == 0) return sums;

  const Vector &first = weighted_[slopes.of_scale], &second = other.score[slopes.of_scale];
  for (std::size_t i = 0; i < own; ++i) {
    const Vector across = of_slopes(by_unit(weighted_[i], second)),
                 down = of_slopes(by_unit(first, other.score[i]));
    for (std::size_t j = 0; j < more; ++j) {
      sums(i, own + j) = across[j];
      sums(own + j, i) = down[j];
    }
  }
  const Vector of_scale = by_unit(first, second);
  Matrix among(more);
  simd::kernels().weighted_products(of_scale.data(), slopes.stresses.data(), more, of_scale.size(),
                                    among.data());
  for (std::size_t j = 0; j < more; ++j) {
    for (std::size_t k = 0; k <= j; ++k) sums(own + j, own + k) = sums(own + k, own + j) = among(j, k);
  }
  return sums;
}

ScoreTerms ScoreCovariances::at(const Vector& point) const {
  OutcomeScores there = space_->at(point);
  Vector& rise = there.loglik;
  simd::kernels().add_multiple(-1, at_estimate_.loglik.data(), rise.size(), rise.data());
  ScoreTerms terms{with_scores(there), {}};
  for (const Vector& score : weighted_)
    terms.of_loglik.push_back(std::inner_product(score.begin(), score.end(), rise.begin(), 0.0));
  if (space_->slopes().stresses.empty()) return terms;
  for (double sum : of_slopes(by_unit(weighted_[space_->slopes().of_scale], rise)))
    terms.of_loglik.push_back(sum);
  return terms;
}

}  // namespace pywb::core

#include "inference/several/product_likelihood.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "inference/calibrated/skovgaard.hpp"

namespace pywb::core {
namespace {

Vector slice(const Vector& whole, std::size_t first, std::size_t size) {
  return Vector(whole.data() + first, whole.data() + first + size);
}

void put_block(Matrix& whole, std::size_t first, const Matrix& block) {
  for (std::size_t i = 0; i < block.size(); ++i) {
    for (std::size_t k = 0; k < block.size(); ++k) whole(first + i, first + k) = block(i, k);
  }
}

void append(Vector& whole, const Vector& more) { whole.insert(whole.end(), more.begin(), more.end()); }

class Product : public Objective {
 public:
  explicit Product(std::vector<SourceLikelihood*> sources) : sources_(std::move(sources)) {
    for (const SourceLikelihood* source : sources_)
      coordinates.insert(coordinates.end(), source->bounds.begin(), source->bounds.end());
  }

  void evaluate(const Vector& point, Evaluation& all) override {
    all = {0, {}, Matrix(point.size()), {}, {}, {}};
    for (SourceLikelihood* source : sources_) {
      const std::size_t first = all.gradient.size();
      Maximum& own = source->maximum();
      own.objective().evaluate(slice(point, first, own.point().size()), one_);
      // Each is taken from its own peak, so that a large sample does not round away a small one.
      all.value += one_.value - own.peak().value;
      if (!std::isfinite(all.value)) return;
      append(all.gradient, one_.gradient);
      append(all.metric, one_.metric);
      append(all.reach, one_.reach);
      put_block(all.information, first, one_.information);
    }
  }

 private:
  std::vector<SourceLikelihood*> sources_;
  Evaluation one_;
};

// What the covariances are in a full exponential family.
ScoreTerms from_derivatives(Maximum& own, const Vector& point) {
  Evaluation there;
  own.objective().evaluate(point, there);
  Vector rise = own.inner_part(there.gradient);
  for (double& one : rise) one = -one;
  return {own.inner_part(there.information), std::move(rise)};
}

// One source's block of the Lagrangian's information. In the place of its covariances, it makes the
// correction Laplace's, which is that for a prior.
Matrix lagrangian_block(const ProfilePoint& at, std::size_t first, std::size_t size) {
  Matrix block(size);
  for (std::size_t i = first; i < first + size; ++i) {
    for (std::size_t k = first; k < first + size; ++k)
      block(i - first, k - first) =
          at.information(i, k) - at.multiple * at.target_gradient[i] * at.target_gradient[k];
  }
  return block;
}

}  // namespace

ProductLikelihood::ProductLikelihood(std::vector<SourceLikelihood*> sources) : sources_(std::move(sources)) {
  Vector point;
  std::vector<std::size_t> inside;
  for (std::size_t s = 0; s < sources_.size(); ++s) {
    for (std::size_t i : sources_[s]->maximum().inside()) inside.push_back(point.size() + i);
    append(point, sources_[s]->origin);
    firsts_.push_back(point.size());
    source_of_.resize(point.size(), s);
  }
  settle(std::make_shared<Product>(sources_), std::move(point), std::move(inside));
}

Parameterization::Place ProductLikelihood::place(std::size_t i, double x) const {
  return sources_[source_of_[i]]->maximum().place(i - firsts_[source_of_[i]], x);
}

Correction ProductLikelihood::correction() {
  std::vector<std::shared_ptr<const ScoreCovariances>> scores;
  double log_constant = 0;
  for (SourceLikelihood* source : sources_) {
    const Matrix observed = source->maximum().inner_part(source->maximum().peak().information);
    const auto& own = scores.emplace_back(source->score_covariances());
    log_constant += skovgaard_constant(own ? own->expected() : observed, observed);
  }
  const auto shift = [this, scores, log_constant](const ProfilePoint& at) {
    if (!has_same_edges(*this, at.point)) return not_a_number;
    Matrix of_scores(inside().size());
    Vector of_loglik;
    for (std::size_t s = 0; s < sources_.size(); ++s) {
      const Vector own = slice(at.point, firsts_[s], firsts_[s + 1] - firsts_[s]);
      ScoreTerms terms = scores[s] ? scores[s]->at(own) : from_derivatives(sources_[s]->maximum(), own);
      if (sources_[s]->has_prior())
        terms.of_scores = sources_[s]->maximum().inner_part(lagrangian_block(at, firsts_[s], own.size()));
      put_block(of_scores, of_loglik.size(), terms.of_scores);
      append(of_loglik, terms.of_loglik);
    }
    return skovgaard_shift(std::move(of_scores), std::move(of_loglik), inner_part(at.information),
                           inner_part(at.target_gradient), at.root, log_constant);
  };
  return {shift, greatest_correction(double(inside().size())), true};
}

std::vector<Vector> ProductLikelihood::each_alone(const Vector& gradient, double deviate) const {
  std::vector<Vector> points;
  for (std::size_t s = 0; s < sources_.size() && sources_.size() > 1; ++s) {
    const Vector own = slice(gradient, firsts_[s], firsts_[s + 1] - firsts_[s]);
    const Vector shift = sources_[s]->maximum().covariance_times(own);
    const double error = std::sqrt(std::inner_product(own.begin(), own.end(), shift.begin(), 0.0));
    if (!(error > 0)) continue;
    Vector& moved = points.emplace_back(point());
    for (std::size_t i : sources_[s]->maximum().inside()) {
      const Objective::Coordinate& bounds = sources_[s]->bounds[i];
      double& x = moved[firsts_[s] + i];
      x = std::clamp(x + deviate * shift[i] / error, bounds.lower, bounds.upper);
    }
  }
  return points;
}

}  // namespace pywb::core

#include "fitting/local_likelihood.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace pywb::core {

LocalLikelihood::LocalLikelihood(Model life, Parameterization parameterization, const Vector& values,
                                 std::shared_ptr<Objective> objective, double reference)
    : life_(std::move(life)), parameterization_(std::move(parameterization)), reference_(reference) {
  Vector point = parameterization_.point(
      rescaled(parameterization_.family(), values, -std::log(parameterization_.frame().unit)));
  std::vector<std::size_t> inside;
  for (std::size_t i = 0; i < point.size(); ++i) {
    if (!parameterization_.coordinates()[i].held && place(i, point[i]) == Parameterization::Place::inside)
      inside.push_back(i);
  }
  settle(std::move(objective), std::move(point), std::move(inside));
}

void Maximum::settle(std::shared_ptr<Objective> objective, Vector point, std::vector<std::size_t> inside) {
  objective_ = std::move(objective);
  point_ = std::move(point);
  inside_ = std::move(inside);
  objective_->evaluate(point_, peak_);
  if (!factors_.emplace().factor(inner_part(peak_.information))) factors_.reset();
}

Vector Maximum::inner_part(const Vector& whole) const {
  Vector part;
  for (std::size_t i : inside_) part.push_back(whole[i]);
  return part;
}

Matrix Maximum::inner_part(const Matrix& whole) const {
  Matrix part(inside_.size());
  for (std::size_t i = 0; i < inside_.size(); ++i) {
    for (std::size_t k = 0; k <= i; ++k) part(i, k) = part(k, i) = whole(inside_[i], inside_[k]);
  }
  return part;
}

Vector Maximum::covariance_times(const Vector& gradient) const {
  Vector part, product(point_.size(), factors_ ? 0 : not_a_number);
  if (!factors_) return product;
  for (std::size_t i : inside_) part.push_back(gradient[i]);
  factors_->solve(part.data());
  for (std::size_t i = 0; i < inside_.size(); ++i) product[inside_[i]] = part[i];
  return product;
}

Model LocalLikelihood::model_at(const Vector& point, const Model& fitted) const {
  // The fit may have one more parameter, a factor that is held.
  Vector values = fitted.values();
  const Vector own = parameterization_.read(point).values;
  std::copy(own.begin(), own.end(), values.begin());
  for (std::size_t i = 0; i < linear_parameters.size(); ++i) {
    if (!linear_parameters[i]) continue;
    const Contrast& contrast = linear_parameters[i]->contrast;
    values[i] = std::inner_product(point.begin(), point.end(), contrast.weights.begin(), contrast.constant) /
                linear_parameters[i]->divisor;
  }
  return Model(fitted.shared_family(), std::move(values));
}

}  // namespace pywb::core

#include "inference/local_likelihood.hpp"

#include <algorithm>
#include <cmath>

#include "fitting/problems/causes/likelihood.hpp"
#include "fitting/problems/poly_weibull/fused.hpp"
#include "models/compositions/compositions.hpp"
#include "models/families/weibull.hpp"

namespace pywb::core {
namespace {

// A profile may follow its ridge this much further than a search goes.
constexpr double wider = 40;

// The same objective by a hand-derived kernel. All its parameters are positive, and the coordinates their
// logarithms.
class PolyWeibullLikelihood : public Objective {
 public:
  PolyWeibullLikelihood(const Parameterization& parameterization, const LifeData& data, bool by_causes)
      : parameterization_(parameterization), data_(data) {
    if (by_causes) causes_.emplace(data, parameterization.size() / 2);
    coordinates = parameterization.coordinates();
    has_curved_ridges = true;
  }

  void evaluate(const Vector& point, Evaluation& evaluation) override {
    const std::size_t modes = point.size() / 2;
    Vector values(point.size()), level(modes);
    for (std::size_t j = 0; j < modes; ++j) {
      values[j] = std::exp(point[j]);
      values[modes + j] = parameterization_.frame().unit * std::exp(point[modes + j]);
      level[j] = -values[j] * point[modes + j];
    }
    if (causes_) {
      by_causes(values, evaluation);
    } else {
      sums_.evaluate(data_.log_times(), {values.data(), level.data(), modes}, all_workers);
      evaluation.value = sums_.value();
      sums_.in_logs(values.data(), evaluation.gradient, evaluation.information);
    }
    measure(parameterization_, point, std::max(data_.failures(), 1.0), evaluation);
  }

 private:
  void by_causes(const Vector& values, Evaluation& evaluation) const {
    const std::size_t n = values.size();
    evaluation.value = -infinity;
    evaluation.gradient.assign(n, 0);
    evaluation.information.reset(n);
    if (!std::all_of(values.begin(), values.end(), [](double value) { return std::isnormal(value); })) return;
    const Derivatives natural =
        cause_derivatives(Model(parameterization_.shared_family(), values), *causes_, all_workers);
    evaluation.value = natural.loglik;
    for (std::size_t i = 0; i < n; ++i) {
      evaluation.gradient[i] = natural.score[i] * values[i];
      for (std::size_t k = 0; k < n; ++k)
        evaluation.information(i, k) = natural.information(i, k) * values[i] * values[k];
      evaluation.information(i, i) -= evaluation.gradient[i];
    }
  }

  const Parameterization& parameterization_;
  const LifeData& data_;
  std::optional<CauseTerms> causes_;
  FusedSums sums_;
};

}  // namespace

LocalLikelihood::LocalLikelihood(const Fit& fit, const LifeData& data, double max_shape, bool by_causes)
    : fit_(fit) {
  options_.max_shape = max_shape;
  FamilyPtr family = fit.model.shared_family();
  Vector values = fit.model.values(), held = values;
  // The last free weight of a mixture is not among the free parameters, but has a standard error.
  for (std::size_t i = 0; i < held.size(); ++i) {
    if (fit.se[i] != 0 || std::count(fit.free.begin(), fit.free.end(), i)) held[i] = not_a_number;
  }
  double unit = 1;
  if (const FamilyPtr base = scaled_base(*family); base && !std::isnan(held.back())) {
    family = base;
    unit = held.back();
    held.pop_back();
    values.pop_back();
  }
  if (unit == 1 && (family == weibull() || is_poly_weibull(*family))) {
    reference_ = data.log_times().reference;
    const auto [low, high] =
        std::minmax_element(values.begin(), values.begin() + std::ptrdiff_t(values.size() / 2));
    parameterization_.emplace(family, Frame{reference_, 0, 1, *low / wider, *high * wider, max_shape}, held);
    objective_ = std::make_unique<PolyWeibullLikelihood>(*parameterization_, data, by_causes);
  } else {
    search_.emplace(*family, data, options_, unit, fit.model.family().atoms(fit.model.values().data()));
    reference_ = search_->reference();
    Frame frame = search_->frame();
    frame.low_shape /= wider;
    frame.high_shape *= wider;
    parameterization_.emplace(family, frame, held);
    objective_ = std::make_unique<FamilyLikelihood>(*parameterization_, search_->sample_for(*family)->all(),
                                                    data.failures(), all_workers);
  }
  settle(values);
}

LocalLikelihood::LocalLikelihood(const Fit& fit, const Parameterization& parameterization,
                                 std::unique_ptr<Objective> objective)
    : fit_(fit),
      parameterization_(parameterization),
      objective_(std::move(objective)),
      reference_(parameterization.frame().unit) {
  settle(fit.model.values());
}

void LocalLikelihood::settle(const Vector& values) {
  point_ = parameterization_->point(
      rescaled(parameterization_->family(), values, -std::log(parameterization_->frame().unit)));
  objective_->evaluate(point_, peak_);
  for (std::size_t i = 0; i < point_.size(); ++i) {
    if (!parameterization_->coordinates()[i].held &&
        parameterization_->place(i, point_[i]) == Parameterization::Place::inside)
      inside_.push_back(i);
  }
  Matrix part(inside_.size());
  for (std::size_t i = 0; i < inside_.size(); ++i) {
    for (std::size_t k = 0; k <= i; ++k) part(i, k) = peak_.information(inside_[i], inside_[k]);
  }
  if (!factors_.emplace().factor(part)) factors_.reset();
}

Vector LocalLikelihood::covariance_times(const Vector& gradient) const {
  Vector part, product(point_.size(), factors_ ? 0 : not_a_number);
  if (!factors_) return product;
  for (std::size_t i : inside_) part.push_back(gradient[i]);
  factors_->solve(part.data());
  for (std::size_t i = 0; i < inside_.size(); ++i) product[inside_[i]] = part[i];
  return product;
}

}  // namespace pywb::core
